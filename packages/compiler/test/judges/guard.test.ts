/**
 * The checker knows which members a class has. The guard must offer each of them once, and inject or refuse each one
 * that is selected. The checker reads each hierarchy as source, while Tenon sees its library only as `tsc` publishes it.
 */
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Container, TenonError, type PropertyInfo, type PropertySelector } from '@tenon/core';
import fc from 'fast-check';
import ts from 'typescript';
import { compilers, sources } from '../compile';
import { SERVICES, hierarchies, write, type Remark, type Written } from './hierarchies';

const scale = Number(process.env.TENON_MODEL_SCALE ?? 1);
const seed = Number(process.env.TENON_MODEL_SEED ?? (scale === 1 ? 1 : Date.now() % 2 ** 31));
const BATCH = 40;
jest.setTimeout(120_000 * Math.ceil(scale));

/** A member as the checker has it. */
interface Listed extends Remark {
  id: string;
  name: 'plain' | 'symbol' | 'hashed';
  access: PropertyInfo['access'];
  static: boolean;
  readonly: boolean;
  getterOnly: boolean;
  isParameter: boolean;
  type: string;
}

/** A class does not inherit these, so each class of the hierarchy has to be asked for its own. */
function staticPrivates(checker: ts.TypeChecker, node: ts.Node): ts.Symbol[] {
  const isOne =
    ts.isPrivateIdentifier(node) &&
    ts.isClassElement(node.parent) &&
    ts.getCombinedModifierFlags(node.parent) & ts.ModifierFlags.Static;
  const found = isOne ? [checker.getSymbolAtLocation(node)!] : [];
  ts.forEachChild(node, (child) => void found.push(...staticPrivates(checker, child)));
  return found;
}

function listMembers(checker: ts.TypeChecker, [file, library]: ts.SourceFile[], remarks: Written['remarks']): Listed[] {
  const final = checker.getExportsOfModule(checker.getSymbolAtLocation(file)!).find(({ name }) => name === 'Final')!;
  const statics = checker
    .getTypeOfSymbol(final)
    .getProperties()
    .filter(({ name }) => !name.startsWith('#'));
  const hashed = new Map(
    [file, library].flatMap((each) => staticPrivates(checker, each)).map((each) => [each.name, each]),
  );
  const sides = [checker.getDeclaredTypeOfSymbol(final).getProperties(), [...statics, ...hashed.values()]];
  return sides.flatMap((side, index) =>
    side.flatMap((symbol): Listed[] => {
      const [id] = /m\d_\d/.exec(symbol.name) ?? [];
      if (!id || symbol.flags & ts.SymbolFlags.Method) return [];
      const declaration = symbol.declarations![0];
      const modifiers = ts.getCombinedModifierFlags(declaration);
      const name = symbol.name.startsWith('#') ? 'hashed' : symbol.name.startsWith('__@') ? 'symbol' : 'plain';
      const isPrivate = name === 'hashed' || modifiers & ts.ModifierFlags.Private;
      const getterOnly = symbol.declarations!.every(ts.isGetAccessor);
      return [
        {
          ...remarks.get(id)!,
          id,
          name,
          access: isPrivate ? 'private' : modifiers & ts.ModifierFlags.Protected ? 'protected' : 'public',
          static: index === 1,
          readonly: getterOnly || !!(modifiers & ts.ModifierFlags.Readonly),
          getterOnly,
          isParameter: ts.isParameter(declaration),
          type: checker.getTypeOfSymbol(symbol).getNonNullableType().symbol.name,
        },
      ];
    }),
  );
}

/** Writes a batch of hierarchies, publishes their libraries with `tsc`, and compiles their apps with Tenon. */
function prepare(written: Written[], options: object) {
  const files: Record<string, string | object> = { 'origin/services.ts': SERVICES };
  for (const [i, { library, app }] of written.entries()) {
    files[`origin/library${i}.ts`] = library;
    files[`origin/app${i}.ts`] = files[`src/app${i}.ts`] = app;
  }
  for (const name of ['services', ...written.map((_, i) => `library${i}`)]) {
    files[`node_modules/${name}/package.json`] = { name };
  }
  const dir = sources(files, options);
  const json = { target: 'es2022', module: 'commonjs', lib: ['es2022'], types: [], strict: true, declaration: true };
  const settings = ts.convertCompilerOptionsFromJson({ ...json, ...options, paths: { '*': ['./origin/*'] } }, dir);
  const roots = Object.keys(files).flatMap((name) => (name.startsWith('origin/') ? [join(dir, name)] : []));
  const program = ts.createProgram(roots, { ...settings.options, pathsBasePath: dir, noCheck: true });
  const unpublished = new Set<string>();
  for (const file of roots.filter((name) => !/app\d+\.ts$/.test(name))) {
    const { diagnostics } = program.emit(program.getSourceFile(file), (path, text) => {
      const [, name, extension] = /([^/]+?)\.(js|d\.ts)$/.exec(path)!;
      const target = join(dir, 'node_modules', name, `index.${extension}`);
      mkdirSync(dirname(target), { recursive: true });
      writeFileSync(target, text);
    });
    if (diagnostics.length) unpublished.add(file);
  }
  // TypeScript cannot declare every mixin over private members.
  expect(unpublished.size).toBeLessThan(written.length / 4);
  const checker = program.getTypeChecker();
  const load = compilers['a plugin'](dir, options);
  return {
    services: require(join(dir, 'node_modules/services')),
    isPublished: (i: number) => !unpublished.has(join(dir, `origin/library${i}.ts`)),
    appOf: (i: number) => load(`app${i}`),
    membersOf: (i: number) =>
      listMembers(
        checker,
        ['app', 'library'].map((name) => program.getSourceFile(join(dir, `origin/${name}${i}.ts`))!),
        written[i].remarks,
      ),
  };
}

const idOf = (text: string) => /m\d_\d/.exec(text)?.[0];

/** Gives what differs from the checker's view. */
function judge(app: any, services: any, listed: Listed[], way: 'create' | 'buildUp'): string[] {
  const complaints: string[] = [];
  const differs = (what: string, got: unknown, wanted: unknown) => {
    const [a, b] = [got, wanted].map((each) => JSON.stringify(each));
    if (a !== b) complaints.push(`${way}, ${what}: got ${a}, expected ${b}`);
  };
  function run(propertySelector: PropertySelector) {
    const container = new Container({ propertySelector });
    app.provide(container);
    try {
      return { instance: app[way](container), faults: [] };
    } catch (error) {
      if (!(error instanceof TenonError)) throw error;
      return { faults: error.diagnostics.map(({ code, message }) => `${code} ${idOf(message) ?? message}`).sort() };
    }
  }

  // A declaration file neither names #private members nor tells parameter properties from fields.
  const members = listed.filter(({ name, isPublished, isParameter, mark }) =>
    isPublished ? name !== 'hashed' || mark : !isParameter,
  );
  const hidesType = ({ isPublished, access, mark }: Listed) => isPublished && access === 'private' && !mark;
  const offered: PropertyInfo[] = [];
  run((property) => offered.push(property) > 0 && property.marked);
  const row = (
    id: unknown,
    each: Pick<Listed, 'access' | 'static'>,
    readonly: unknown,
    key: unknown,
    marked: boolean,
  ) =>
    [id, each.access, each.static && 'static', readonly && 'readonly', key, marked && 'marked']
      .filter(Boolean)
      .join(' ');
  // Whether a #private member of a library is read-only shows nowhere.
  const isOpaque = (id: unknown) =>
    members.some((each) => each.id === id && each.name === 'hashed' && each.isPublished);
  const isReadonly = (id: unknown, { readonly }: { readonly: boolean }) => readonly && !isOpaque(id);
  differs(
    'offered',
    offered
      .map((each) => [idOf(each.name) ?? each.name, each] as const)
      .map(([id, each]) => row(id, each, isReadonly(id, each), (each.key as any)?.name, each.marked))
      .sort(),
    members
      .map((each) => row(each.id, each, isReadonly(each.id, each), !hidesType(each) && each.type, !!each.mark))
      .sort(),
  );
  if (complaints.length) return complaints;

  const valueOf = (instance: any, { id, name }: Listed) =>
    name === 'hashed' ? instance[`peek_${id}`]() : instance[name === 'symbol' ? Symbol.for(id) : id];
  for (const chosen of members) {
    for (const allowPrivate of [false, true]) {
      const selected = members.filter((each) => each === chosen || each.mark);
      const verdictOn = (each: Listed) => {
        const hasLeave = each.mark === 'allowPrivate' || (each === chosen && allowPrivate);
        const isOutOfReach = offered.some(({ name }) => name === `[${each.id}]`);
        const cannot = each.static || each.getterOnly || (each.name === 'hashed' && !each.mark) || isOutOfReach;
        if (cannot || (!hasLeave && (each.access !== 'public' || each.readonly)))
          return [`inaccessible-property ${each.id}`];
        return hidesType(each) ? [`unresolved-type ${each.id}`] : [];
      };
      const { instance, faults } = run(({ name, marked }) =>
        idOf(name) === chosen.id ? !allowPrivate || { allowPrivate } : marked,
      );
      const what = `${chosen.id} selected${allowPrivate ? ' with allowPrivate' : ''}`;
      differs(what, faults, selected.flatMap(verdictOn).sort());
      if (!instance) continue;
      const settable = members.filter((each) => !each.static && !each.isParameter);
      differs(
        `${what}, the values`,
        settable.map((each) => `${each.id} ${valueOf(instance, each)?.constructor.name}`),
        settable.map((each) => `${each.id} ${selected.includes(each) ? each.type : undefined}`),
      );
    }
  }
  // A symbol is out of reach only if it is a library's, and the app does not have it.
  const lost = members.filter(({ id }) => offered.some(({ name }) => name === `[${id}]`));
  const isAtHand = ({ id, isPublished, mark }: Listed) => !isPublished || mark || app.symbols.includes(Symbol.for(id));
  differs(
    'out of reach',
    lost.filter(isAtHand).map(({ id }) => id),
    [],
  );

  if (way === 'create') {
    const container = new Container({ propertySelector: ({ marked, key }) => marked || key === services.Logger });
    app.provide(container);
    app.register(container);
    const doubts = container.diagnose().filter(({ code }) => code === 'unjudged-property');
    const hidden = members.filter((each) => hidesType(each) && !each.static && !each.getterOnly && !each.isParameter);
    differs(
      'not judged',
      doubts.flatMap(({ message }) => message.match(/m\d_\d/g) ?? [message]).sort(),
      hidden.map(({ id }) => id).sort(),
    );
  }
  return complaints;
}

test.each([
  ['standard', {}],
  ['legacy', { experimentalDecorators: true }],
])(
  'under %s decorators, each member that the checker lists is offered once, and injected or refused',
  (mode, options) => {
    const seen = new Set<string>();
    for (let batch = 0; batch < Math.ceil(scale); batch++) {
      const sample = fc.sample(hierarchies, { numRuns: BATCH, seed: seed + 2 * batch + Number(mode === 'legacy') });
      const written = sample.map((each, i) => write(each, mode === 'legacy', `library${i}`));
      const { services, isPublished, appOf, membersOf } = prepare(written, options);
      const failures = written.flatMap(({ library, app }, i) => {
        if (!isPublished(i)) return [];
        const members = membersOf(i);
        for (const { name, access, isPublished } of members) seen.add(`${isPublished} ${name} ${access}`);
        const complaints = (['create', 'buildUp'] as const).flatMap((way) => judge(appOf(i), services, members, way));
        return complaints.length ? [`seed ${seed}\n${library}\n// The app:\n${app}\n\n${complaints[0]}`] : [];
      });
      const shortest = failures
        .sort((a, b) => a.length - b.length)
        .slice(0, 3)
        .join('\n\n');
      if (shortest) throw new Error(`${failures.length} of ${BATCH} hierarchies differ. The shortest:\n${shortest}`);
    }
    // Each kind of name occurs with each access that it can have, in source and in a library.
    expect(seen.size).toBeGreaterThanOrEqual(12);
  },
);
