/**
 * Generates projects of annotated classes, and beside each the explicit registrations that docs/decorators.md says it
 * stands for. The two containers have to have the same graph, and to build the same objects.
 */
import type { Container, GraphData } from '@tenon/core';
import fc from 'fast-check';
import { compilers, sources } from './compile';
import { sampling } from './support';

const FILES = ['a', 'a/z', 'b/c/d', 'b/e', 'm'];
const LEVELS = 3;
const ACTIVE = 'on';

/** Each level has three interfaces, of which the second extends the first. A service needs only lower levels. */
const ports = (level: number) => [0, 1, 2].map((index) => `Port${level}${index}`);
const PORTS = Array.from({ length: LEVELS }, (_, level) => ports(level)).flat();
const withBases = (port: string) => (port.endsWith('1') ? [port, port.replace(/1$/, '0')] : [port]);

const service = fc.record({
  kind: fc.constantFrom('class', 'class', 'class', 'method', 'decorator'),
  file: fc.constantFrom(...FILES),
  level: fc.nat(LEVELS - 1),
  declares: fc.uniqueArray(fc.nat(2), { minLength: 1, maxLength: 2 }),
  lifetime: fc.constantFrom('singleton', 'transient'),
  rank: fc.constantFrom(undefined, undefined, 'primary', 'fallback'),
  profile: fc.constantFrom(undefined, undefined, ACTIVE, 'off'),
  named: fc.constantFrom(undefined, undefined, undefined, 'spare'),
  order: fc.constantFrom(0, 0, -1, 5),
  needs: fc.array(fc.record({ port: fc.nat(), all: fc.boolean() }), { maxLength: 2 }),
});
type Generated = typeof service extends fc.Arbitrary<infer T> ? T : never;

/** What the manual says, worked out without Tenon. */
function interpret(generated: Generated[]) {
  const services = generated
    .map((each, index) => {
      const declared = each.declares.map((port) => ports(each.level)[port]).slice(0, each.kind === 'class' ? 2 : 1);
      const keys = each.kind === 'class' ? [...new Set(declared.flatMap(withBases))] : declared;
      // Equal orders of decorators are an error, which has a test of its own.
      const order = each.kind === 'decorator' ? each.order * 100 + index : each.order;
      return { ...each, name: `S${index}`, declared, keys, order };
    })
    .sort((a, b) => (a.file === b.file ? 0 : `${a.file}.ts` < `${b.file}.ts` ? -1 : 1));
  const active = services.filter(({ profile }) => profile !== 'off');
  const byOrder = (list: typeof services) => list.toSorted((a, b) => a.order - b.order);
  const providers = (port: string, name?: string) => {
    const all = active.filter(({ kind, keys, named }) => kind !== 'decorator' && keys.includes(port) && named === name);
    const regular = all.filter(({ rank }) => rank !== 'fallback');
    return byOrder(regular.length ? regular : all);
  };
  const contenders = (port: string, name?: string) => {
    const primaries = providers(port, name).filter(({ rank }) => rank === 'primary');
    return primaries.length ? primaries : providers(port, name);
  };
  const isDeclared = (port: string) =>
    services.some(({ kind, keys, named }) => kind !== 'decorator' && keys.includes(port) && !named);
  const decorators = byOrder(active.filter(({ kind }) => kind === 'decorator'));
  return { services, active, providers, contenders, isDeclared, decorators };
}

function write(dir: string, generated: Generated[]): Record<string, string> {
  const { services, active, providers, contenders, isDeclared, decorators } = interpret(generated);
  type Service = (typeof services)[number];
  const parametersOf = ({ needs, level }: Service) =>
    (level === 0 ? [] : needs).map(({ port: index, all }, position) => {
      const port = PORTS[index % (level * 3)];
      const isMany = isDeclared(port) && (all || contenders(port).length > 1);
      return `p${position}: P.${port}${isMany ? '[]' : ' | undefined'}`;
    });
  const made = (each: Service) => `{ by: '${each.name}', from: [${parametersOf(each).map((_, i) => `p${i}`)}] }`;

  const declare = (each: Service) => {
    const { kind, name, declared, lifetime, rank, profile, named, order } = each;
    const parameters = parametersOf(each);
    const options = JSON.stringify({ lifetime, profile, order, ...(rank && { [rank]: true }) });
    const naming = named ? `@Named('${named}')` : '';
    const heritage = `implements ${declared.map((port) => `P.${port}`)}`;
    if (kind === 'method')
      return `@Injectable() export class ${name} { @Provides(${options}) ${naming} static make(${parameters}): P.${declared[0]} { return ${made(each)}; } }`;
    const inner = kind === 'decorator' ? [`readonly inner: P.${declared[0]}`] : [];
    const mark =
      kind === 'class' ? `${naming} @Injectable(${options})` : `@Decorates(${JSON.stringify({ order, profile })})`;
    return `${mark} export class ${name} ${heritage} { made: object; constructor(${[...inner, ...parameters]}) { this.made = ${made(each)}; } }`;
  };

  // A method has no key of its own, so a token stands for it.
  const targetOf = ({ kind, name, named }: Service) =>
    kind === 'method' ? `${name}Key` : named ? `named(${name}, '${named}')` : name;
  const naming = (name?: string) => (name ? `.named('${name}')` : '');
  const explicit = [
    ...active.flatMap(({ kind, name, named, lifetime, declared }) => {
      if (kind === 'class') return `c.register(${name}).${lifetime}()${naming(named)};`;
      if (kind === 'decorator') return [];
      return `const ${name}Key = token<P.${declared[0]}>('${name}'); c.register(${name}Key).toFactory(${name}.make).${lifetime}();`;
    }),
    // A method's profile does not cover its class.
    ...services.filter(({ kind }) => kind === 'method').map(({ name }) => `c.register(${name});`),
    ...PORTS.flatMap((port) => [
      ...[undefined, 'spare'].flatMap((name) => {
        const [winner, rival] = contenders(port, name);
        return winner && !rival ? `c.register<P.${port}>().toAlias(${targetOf(winner)})${naming(name)};` : [];
      }),
      isDeclared(port) ? `c.collection<P.${port}>([]);` : '',
      // The winner is one instance under its key and in the collection, decorators and all.
      ...providers(port).map((each) => {
        const wins = contenders(port).length === 1 && contenders(port)[0] === each;
        return `c.append<P.${port}>().toAlias${wins ? `<P.${port}>()` : `(${targetOf(each)})`};`;
      }),
    ]),
    ...decorators.map(({ name, declared }) => `c.decorate<P.${declared[0]}>().with(${name});`),
  ];
  const requests = PORTS.flatMap((port) => [
    ...(contenders(port).length === 1 ? [`c.get<P.${port}>()`] : []),
    ...(contenders(port, 'spare').length === 1 ? [`c.get(named<P.${port}>('spare'))`] : []),
    ...(isDeclared(port) ? [`c.getAll<P.${port}>()`] : []),
  ]);
  const ambiguous = PORTS.filter((port) => contenders(port).length > 1).map((port) => `() => c.get<P.${port}>()`);

  const files: Record<string, string> = {
    [`src/${dir}/root.ts`]: `import { Container, named, token } from '@tenon/core';
      import type * as P from '../ports.js';
      ${services.map(({ name, file }) => `import { ${name} } from './${file}.js';`).join('\n')}
      export const found = () => new Container({ profiles: ['${ACTIVE}'] }).discover();
      export const explicit = () => { const c = new Container();\n${explicit.join('\n')}\nreturn c; };
      export const resolve = (c: Container) => [${requests}];
      export const ambiguous = (c: Container) => [${ambiguous}];`,
  };
  for (const each of services) {
    const ports = `${'../'.repeat(each.file.split('/').length)}ports.js`;
    const head = `import { Decorates, Injectable, Named, Provides } from '@tenon/decorators';\nimport type * as P from '${ports}';\n`;
    files[`src/${dir}/${each.file}.ts`] = `${files[`src/${dir}/${each.file}.ts`] ?? head}${declare(each)}\n`;
  }
  return files;
}

/** The objects as text, in which one that is shared has a number in place of its second appearance. */
function shapeOf(value: unknown): string {
  const seen = new Map<object, number>();
  return JSON.stringify(value, (_, each) => {
    if (typeof each !== 'object' || each === null || Array.isArray(each)) return each;
    return seen.get(each) ?? (seen.set(each, seen.size), each);
  });
}

/** Each class that is in use, with what it needs. Aliases are seen through, and a factory goes by its place. */
function outlineOf({ nodes, edges }: GraphData, leftOut: ReadonlySet<string>): string[] {
  const from = (id: number) => edges.filter((edge) => edge.from === id);
  const nameOf = (id: number): string => {
    const { kind, name, role } = nodes[id];
    if (kind === 'alias') return nameOf(from(id)[0].to);
    const inner = role === 'decorator' && from(id).find((edge) => edge.kind === 'decorates');
    return kind === 'factory' ? 'a factory' : inner ? `${name}(${nameOf(inner.to)})` : name;
  };
  const lines = nodes
    .filter(({ kind, role, name }) => kind === 'class' && role !== 'decorator' && !leftOut.has(name))
    .map(({ id, name, lifetime, named }) => {
      const needs = from(id).map(({ member, via, to }) => `${member}: ${via} ${nameOf(to)}`);
      return `${name} ${lifetime} ${named}: ${needs.join('; ')}`;
    });
  return lines.sort();
}

const projects = fc.sample(fc.array(service, { minLength: 6, maxLength: 14 }), sampling(12));
let load: (stem: string) => any;

beforeAll(() => {
  const interfaces = PORTS.map(
    (port) => `export interface ${port} ${port.endsWith('1') ? `extends ${withBases(port)[1]}` : ''} {}`,
  );
  const files = Object.assign({}, ...projects.map((each, index) => write(`p${index}`, each)));
  const options = { lib: ['es2022', 'esnext.disposable'], experimentalDecorators: true };
  load = compilers['tenon build'](sources({ ...files, 'src/ports.ts': interfaces.join('\n') }, options));
});

test.each([...projects.keys()])('discovery gives what the explicit registrations give, in project %i', (index) => {
  const { found, explicit, resolve, ambiguous } = load(`p${index}/root`);
  const [one, other]: Container[] = [found(), explicit()];
  const graph = one.inspect();
  expect(graph.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);

  const lost = new Set(graph.nodes.filter(({ unused }) => unused).map(({ name }) => name));
  expect(outlineOf(graph, lost)).toEqual(outlineOf(other.inspect(), lost));
  expect(shapeOf([resolve(one), resolve(one)])).toBe(shapeOf([resolve(other), resolve(other)]));
  for (const request of ambiguous(one)) expect(request).toThrow(/^ambiguous-binding/);
});
