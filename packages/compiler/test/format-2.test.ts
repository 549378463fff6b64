/**
 * fixtures/format-2 is the source of fixtures/format-1, compiled to format 2. fixtures/library is one library in both
 * formats, the first by the first release of the compiler. They stand for published code: never build them again.
 */
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { createRewriter } from '@tenon/compiler';
import { Container } from '@tenon/core';
import { buildSync, transformSync } from 'esbuild';
import { rollup } from 'rollup';
import { compilers, dataOf, sources, toJavaScript } from './compile';
import { project, tsconfig } from './support';

const fixture = (path: string) => join(__dirname, 'fixtures', path);

describe('code that was compiled to format 2', () => {
  const [first, second] = [1, 2].map((format) => require(fixture(`format-${format}/compiled`)));

  test('resolves as it does in format 1', async () => {
    expect(await second.shop(new Container())()).toEqual(await first.shop(new Container())());
  });

  test('has the same faults, at the same places', () => {
    expect(second.faults().diagnose()).toEqual(first.faults().diagnose());
  });
});

describe.each([1, 2])("today's compiler, with a library in format %i", (format) => {
  let app: any;
  beforeAll(() => {
    const dir = sources({
      'src/main.ts': `import { Container, type Any } from '@tenon/core';
        import { Base, Reports, Topic, billing, isClock, provide, users, wide, type Audited, type Clock, type Db } from 'library';
        class Orders extends Base<typeof wide> {}
        function start() {
          const c = new Container();
          c.register<Db<typeof isClock>>().toValue({ name: 'guard' });
          c.register<Db<[string, number?]>>().toValue({ name: 'pair' });
          c.register<Db<\`id-\${number}\`>>().toValue({ name: 'text' });
          c.register<Topic<Any>>().to(Topic).singleton();
          c.register(Reports);
          return c;
        }
        export function consumes(collides: boolean) {
          const c = start();
          c.register<Db<typeof users>>().toValue({ name: 'schema' });
          c.register<Db<typeof wide>>().toValue({ name: 'long' });
          if (collides) c.register<Db<typeof billing>>().toValue({ name: 'billing' });
          const { topic, ...dbs } = c.get(Reports);
          return [Object.values(dbs).map((db) => db.name), topic === c.get<Topic<typeof users>>()];
        }
        export function provides() {
          const c = new Container();
          provide(c);
          c.register<Clock>().toValue({ now: 'noon' });
          c.register(Orders);
          c.initialize<Audited>((audited) => void (audited.auditor = 'finance'));
          return [c.get<Db<typeof users>>().name, c.get(Orders)];
        }`,
    });
    cpSync(fixture(`library/in-format-${format}`), join(dir, 'node_modules/library'), { recursive: true });
    app = compilers['a plugin'](dir)('main');
  });
  const ALL = [['schema', 'long', 'guard', 'pair', 'text'], true];

  test('provides what the library needs, and shares its singletons', () => {
    expect(app.consumes(false)).toEqual(ALL);
  });

  test('gets what the library provides, and extends its class', () => {
    expect(app.provides()).toEqual(['schema', { db: { name: 'long' }, clock: { now: 'noon' }, auditor: 'finance' }]);
  });

  test('never gives the library a type that only looks like the one it names', () => {
    if (format === 1) expect(() => app.consumes(true)).toThrow(/^ambiguous-binding: .* match Db</m);
    else expect(app.consumes(true)).toEqual(ALL);
  });
});

describe.each(['commonjs', 'module'])('the first release of the core, given %s in format 2', (type) => {
  test('refuses a class, a key, a call and a token', async () => {
    const app = project({
      'package.json': { name: 'app', type },
      'tsconfig.json': tsconfig(),
      'src/main.ts': `import { Container, token } from '@tenon/core';
        interface Clock {}
        class Defaults { constructor(readonly clock: Clock = {}) {} }
        class Empty {}
        const untagged = (c: any) => c;
        export const uses: ((c: Container) => unknown)[] = [
          (c) => untagged(c).register(Defaults),
          (c) => untagged(c).register(Empty),
          (c) => c.get<Clock>(),
          (c) => token('url'),
          (c) => c.register<Clock>(),
          (c) => c.register(Date),
        ];`,
      'run.mjs': `import { Container } from '@tenon/core';
        import { uses } from './dist/main.js';
        for (const use of uses) try { use(new Container()); console.log('accepted'); } catch (error) { console.log(error.code); }`,
    });
    const core = join(app.dir, 'node_modules/@tenon/core');
    mkdirSync(core, { recursive: true });
    execFileSync('tar', ['-xzf', fixture('core-0.1.0.tar.gz'), '--strip-components=1', '-C', core]);
    compilers['tenon build'](app.dir);
    const { stdout } = await app.node(['run.mjs']);
    expect(stdout.trim().split('\n')).toEqual([
      ...Array(4).fill('unsupported-metadata'),
      'invalid-key',
      'invalid-registration',
    ]);
  });
});

describe('the record of a class', () => {
  const dir = sources({
    'src/main.ts': `export class Clock {}
      export class Größe { constructor(readonly maß: Clock) {} }
      export class Outer extends class { constructor(readonly clock: Clock) {} } { Inner = class Inner {}; }`,
  });
  const rewritten = () => createRewriter().rewrite(join(dir, 'src/main.ts')).code;
  const minified = (options: object) =>
    transformSync(rewritten(), { loader: 'ts', format: 'cjs', minify: true, ...options }).code;

  test.each<[string, () => string]>([
    ['minified', () => minified({})],
    ['minified, with its fields moved into the constructor', () => minified({ target: 'es2015' })],
    ['wrapped over several lines', () => minified({ lineLimit: 40 })],
    ['written with escapes', () => minified({}).replaceAll('|app:', '|\\x61pp:')],
    ['split in two', () => minified({}).replaceAll('|app:', '|ap"+"p:')],
    ['compiled to ES5', () => toJavaScript(rewritten(), { target: 'es5', ignoreDeprecations: '6.0' })],
  ])('is read when it is %s', (_, code) => {
    const module = { exports: {} as any };
    new Function('module', 'exports', code())(module, module.exports);
    const { Clock, Größe, Outer } = module.exports;
    expect([dataOf(Größe).id, dataOf(Outer).id]).toEqual(['app:src/main#Größe', 'app:src/main#Outer']);
    expect(dataOf(Größe).parameters[0].name).toBe('maß');
    expect(dataOf(Größe).parameters[0].type.ref()).toBe(Clock);
    const container = new Container();
    for (const cls of [Clock, Outer]) container.register(cls);
    expect(container.get<any>(Outer).clock).toBeInstanceOf(Clock);
  });
});

describe('a class that nothing uses', () => {
  const dir = sources({
    'package.json': { name: 'app', type: 'module' },
    'src/classes.ts': `export class Used {}\nexport class Unused { next?: Unused; constructor(used: Used) {} }\nexport class Tree { parent?: Tree }`,
    'src/main.ts': `import { Tree, Used } from './classes.js';\nexport const names = [Used.name, Tree.name];`,
  });

  test('is dropped by esbuild, which leaves the names of the others as they are', () => {
    compilers['tenon build'](dir);
    const { outputFiles } = buildSync({
      entryPoints: [join(dir, 'dist/main.js')],
      bundle: true,
      format: 'cjs',
      write: false,
    });
    expect(outputFiles[0].text).toContain('#Used');
    expect(outputFiles[0].text).not.toContain('Unused');
    expect(outputFiles[0].text).toContain('var Tree = class {');
  });

  test('is dropped by Rollup', async () => {
    const rewriter = createRewriter();
    const load = (id: string) => transformSync(rewriter.rewrite(id).code, { loader: 'ts' }).code;
    const resolveId = (id: string) => join(dir, 'src', id.replace('.js', '.ts'));
    const { output } = await (
      await rollup({ input: 'main.js', plugins: [{ name: 'load', load, resolveId }] })
    ).generate({});
    expect(output[0].code).toContain('#Used');
    expect(output[0].code).not.toContain('Unused');
  });
});

describe.each(Object.entries(compilers))('compiled by %s', (_, compile) => {
  const tables = (count: number) =>
    Array.from(
      { length: count },
      (_, i) => `table${i}: table({ id: column(1), name${i}: column('a'), at: column(true) })`,
    );
  const schema = (count: number) => `import { column, open, table } from './orm.js';
    const db = open({ ${tables(count).join()} });
    export class Store { constructor(database: typeof db, key: Map<keyof typeof db.schema | 'other', 1>) {} }`;
  let load: (name: string) => any;
  beforeAll(() => {
    load = compile(
      sources({
        'src/orm.ts': `export interface Column<T> { config: T }
          export class Session<S> { constructor(readonly schema: S) {} }
          export class Database<S> extends Session<S> {}
          export const column = <T>(sample: T) => null! as Column<{ data: T; notNull: true; generated: T extends { generated: infer G } ? (unknown extends G ? undefined : G extends undefined ? undefined : G) : undefined }>;
          export const table = <C>(columns: C) => null! as { columns: C } & Column<C>;
          export const open = <S>(schema: S) => new Database(schema);`,
        'src/large.ts': schema(100),
        'src/vague.ts': schema(100).replace('column(1)', 'column<Set<any>>(new Set())'),
        'src/main.ts': `import { Container, type Key } from '@tenon/core';
          export interface Clock {}
          /** @tenonKey @tenonCall */
          function tagged<T>(): unknown[];
          function tagged(...args: unknown[]) { return args; }
          export const received = tagged<Clock>();
          export const register = (c: Container, key: unknown) => c.register(key as Key);
          export const provide = (c: Container) => c.register<Clock>().toValue({});
          export class Odd { 'it\\'s "quoted" \\\\ \\u2028 @'?: Map<-1n | 1e999, { '#': 1; '@': 2 }> }`,
      }),
    );
  });

  test('a key stays small, however large its type is, and also where it is refused', () => {
    const [large, vague] = [load('large').Store, load('vague').Store];
    expect(Math.max(String(large).length, String(vague).length)).toBeLessThan(4000);
    const codesOf = (cls: new () => object) => {
      const container = new Container();
      container.register(cls);
      return container.diagnose().map(({ code }) => code);
    };
    expect(codesOf(large)).not.toContain('unresolved-type');
    expect(codesOf(vague)).toContain('unresolved-type');
  });

  test('a function outside Tenon gets its key and its call as objects', () => {
    expect(load('main').received).toEqual([
      { $tenon: 2, id: 'app:src/main#Clock' },
      { $tenon: 2, call: true, file: 'src/main.ts', line: 6, column: 35 },
    ]);
  });

  test("a user's string is no key, even if it is the id of a registered type", () => {
    const container = new Container();
    load('main').provide(container);
    for (const text of ['app:src/main#Clock', '$tenon2#1:1:main.ts']) {
      expect(() => load('main').register(container, text)).toThrow(/^invalid-key/);
      expect(() => container.get(text as never)).toThrow(/^invalid-key/);
    }
  });

  test('any name and any literal comes back as it was packed', () => {
    const [{ name, type }] = dataOf(load('main').Odd).properties;
    expect(name).toBe(`it's "quoted" \\ \u2028 @`);
    expect(type.args[0].args.map(({ value }: any) => value)).toEqual([-1n, Infinity]);
  });
});

test.each([
  [{}, {}, false],
  [{ lib: ['es2022', 'webworker'] }, {}, true],
  [{}, { tenon: { wire: true } }, true],
  [{ lib: ['es2022', 'webworker'] }, { tenon: { wire: false } }, false],
])('with the options %j and %j, that a class has a new expression of its own is %s', (options, rest, expected) => {
  const dir = sources({ 'tsconfig.json': tsconfig(options, rest), 'src/main.ts': 'export class Plain {}' });
  expect(dataOf(compilers['a plugin'](dir)('main').Plain).wire !== undefined).toBe(expected);
});

test.each([
  [{ wires: true }, /"tenon" in .*tsconfig.json has no option "wires"[^]*its one option is wire/],
  [{ wire: 'true' }, /the option "wire" of "tenon" in .*tsconfig.json is a string[^]*pass true or false/],
  [true, /the options of "tenon" in .*tsconfig.json are a boolean/],
])('"tenon": %j in a tsconfig is refused', (tenon, message) => {
  const dir = sources({ 'tsconfig.json': tsconfig({}, { tenon }), 'src/main.ts': 'export class Plain {}' });
  expect(() => compilers['a plugin'](dir)('main')).toThrow(message);
});
