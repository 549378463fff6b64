import { once } from 'node:events';
import * as fs from 'node:fs';
import { join, relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createRewriter, type Rewriter } from '@tenon/compiler';
import fc from 'fast-check';
import { Store } from '../src/cache/store';
import { CHAIN, pointedAt, project, sampling, start, tsconfig, write } from './support';

function withEnv<T>(env: Record<string, string>, work: () => T): T {
  Object.assign(process.env, env);
  try {
    return work();
  } finally {
    for (const name of Object.keys(env)) delete process.env[name];
  }
}

const cacheOf = (dir: string) => join(dir, '../cache');
const cached = (dir: string) => withEnv({ TENON_CACHE_DIR: cacheOf(dir) }, createRewriter);
const uncached = () => withEnv({ TENON_CACHE: '0' }, createRewriter);
const filesIn = (dir: string) =>
  (fs.readdirSync(dir, { recursive: true }) as string[]).filter((name) => fs.statSync(join(dir, name)).isFile()).sort();

const DI = `/** @tenonMark */
export function Injectable(): any;
/** @tenonCall */
export function register(cls: new (...args: any[]) => unknown): void;
/**
 * @tenonCall
 * @tenonDiscover
 */
export function discover(...paths: string[]): unknown;`;

describe('after random edits', () => {
  const NAMES = ['src/a', 'src/b', 'src/c', 'src/index', 'src/deep/d', 'src/deep/e', 'src/a/index', 'test/t'];
  const path = fc.constantFrom(...NAMES);
  const from = fc.oneof(
    { weight: 4, arbitrary: path },
    { weight: 1, arbitrary: fc.constantFrom('dep', '~/b', '#port', 'app') },
  );
  const body = fc.constantFrom('', '\n\n', 'class Local {}', 'const n = 1;');
  const specifier = (file: string, target: string) =>
    NAMES.includes(target) ? `./${relative(join(file, '..'), target)}` : target;

  /** Each gives the text of a file, in which a type or a class comes from another. */
  const KINDS: ((other: string, body: string) => string)[] = [
    (_, body) => `export function f(): void {${body}}\nexport interface Port { a: 1 }\nexport class Base {}`,
    (_, body) =>
      `export function f(): void {${body}}\nexport type Port = Date;\nexport class Base { constructor(p: Port) {} }`,
    (other) => `export * from '${other}';`,
    (other) => `import type { Port as P } from '${other}';\nexport type Port = P;\nexport class Base { p?: P }`,
    (other) => `import { Port, Base } from '${other}';\nexport class User extends Base { constructor(p: Port) {} }`,
    (other) => `import { Base as B } from '${other}';\nexport class Base extends B {}\nexport interface Port {}`,
    (other) => `import type { Port } from '${other}';\ndeclare global { type Shared = Port }`,
    (other) => `import { Base } from '${other}';\nimport { register } from 'di';\nregister(Base);`,
    () => `import 'dep';\nexport interface Port {}`,
    () => `export class Base { constructor(a: Shared, b: FromDep, c: FromTypes) {} }`,
    (_, body) =>
      `export function f(): void {${body}}\nexport function g() { class Local {} return Local }\nexport type Port = InstanceType<ReturnType<typeof g>>;`,
    () => `import { Injectable } from 'di';\n@Injectable() export class Marked {}`,
    () => `import { discover } from 'di';\nexport const found = discover();`,
  ];
  const DEPENDENCY = [
    'export interface Port {}',
    'export type Port = RegExp;',
    'export {};\ndeclare global { interface FromDep {} }',
  ];
  const settings = (options: object, rest = {}) =>
    tsconfig({ lib: ['es5'], module: 'preserve', types: ['*'], rootDir: '.', ...options }, rest);
  const OTHERS: Record<string, (string | object)[]> = {
    'tsconfig.json': [
      settings({}),
      settings({ paths: { '~/*': ['./src/*'] } }),
      settings({ types: [], isolatedModules: true }, { include: ['.'] }),
      settings({}, { exclude: ['src/deep'] }),
      { extends: './base.json', include: ['src'] },
    ],
    'base.json': [settings({}), settings({ paths: { '~/*': ['./src/deep/d'] } })],
    'src/deep/tsconfig.json': [settings({}, { include: ['.'] })],
    'package.json': [
      { name: 'app' },
      { name: 'renamed', main: 'dist/index.js' },
      { name: 'app', exports: './src/b.ts', imports: { '#port': './src/c.ts' } },
      { name: 'app', type: 'module', imports: { '#port': './src/a.ts' } },
    ],
    'src/deep/package.json': [{ name: 'inner' }],
    'node_modules/dep/package.json': [{ name: 'dep' }, { name: 'dep', types: 'other.d.ts' }, { name: 'fork' }],
    'node_modules/dep/index.d.ts': DEPENDENCY,
    'node_modules/dep/other.d.ts': DEPENDENCY,
    'node_modules/@types/extra/index.d.ts': ['interface FromTypes {}', 'type FromTypes = Error;'],
  };

  type Edit = [what: 'write', name: string, content: string | object] | ['delete', string] | ['move', string, string];
  const source = (name: fc.Arbitrary<string>) =>
    fc
      .tuple(name, fc.constantFrom(...KINDS), from, body)
      .map(([file, kind, target, text]): Edit => ['write', `${file}.ts`, kind(specifier(file, target), text)]);
  const other = fc.constantFrom(...Object.keys(OTHERS));
  const edit = fc.oneof(
    { weight: 6, arbitrary: source(path) },
    {
      weight: 4,
      arbitrary: other.chain((name) => fc.constantFrom(...OTHERS[name]).map((text): Edit => ['write', name, text])),
    },
    {
      weight: 1,
      arbitrary: fc
        .oneof(
          path.map((name) => `${name}.ts`),
          other,
        )
        .map((name): Edit => ['delete', name]),
    },
    { weight: 1, arbitrary: fc.tuple(path, path).map(([a, b]): Edit => ['move', `${a}.ts`, `${b}.ts`]) },
  );

  function apply(dir: string, [what, name, content]: Edit) {
    if (what === 'write') return write(dir, name, content);
    // Without its tsconfig, a project would take in all the types that this repository has installed.
    if (!fs.existsSync(join(dir, name)) || name === 'tsconfig.json') return;
    const text = fs.readFileSync(join(dir, name), 'utf8');
    fs.rmSync(join(dir, name));
    if (what === 'move') write(dir, content, text);
  }

  function outputOf(rewriter: Rewriter, dir: string, order: (names: string[]) => string[] = (names) => names) {
    const files = order(NAMES.map((name) => join(dir, `${name}.ts`)).filter((file) => fs.existsSync(file)));
    const attempt = (file: string) => {
      try {
        return rewriter.rewrite(file);
      } catch (error) {
        if ((error as Error).name !== 'TenonError') throw error;
        return (error as Error).message;
      }
    };
    return Object.fromEntries(files.map((file) => [file, attempt(file)]));
  }

  test('a warm cache and a compiler that stays alive both give what a cold start gives, in any order', () => {
    const first = fc.tuple(...NAMES.map((name) => source(fc.constant(name))));
    const history = fc.property(first, fc.array(edit, { minLength: 12, maxLength: 12 }), (files, edits) => {
      const { dir } = project({
        'node_modules/di/package.json': { name: 'di' },
        'node_modules/di/index.d.ts': DI,
        ...Object.fromEntries(
          Object.entries(OTHERS).flatMap(([name, [text]]) => (/deep/.test(name) ? [] : [[name, text]])),
        ),
      });
      fs.rmSync(join(dir, '../node_modules'));
      for (const file of files) apply(dir, file);
      const alive = uncached();
      for (const next of [undefined, ...edits]) {
        if (next) apply(dir, next);
        const cold = outputOf(uncached(), dir, (names) => names.toReversed());
        expect(outputOf(cached(dir), dir)).toEqual(cold);
        alive.refresh();
        expect(outputOf(alive, dir)).toEqual(cold);
      }
    });
    fc.assert(history, { ...sampling(3), endOnFailure: true });
  });
});

const SMALL = { ...CHAIN, 'package.json': { name: 'app' }, 'tsconfig.json': tsconfig({ lib: ['es5'] }) };
const serviceOf = (rewriter: Rewriter, dir: string) => rewriter.rewrite(join(dir, 'src/service.ts')).code;

describe('the cache', () => {
  test('sees an edit that keeps the size and the time of a file, even one made while a compiler runs', async () => {
    const { dir } = project(SMALL);
    const three = join(dir, 'src/three.ts');
    const point = (name: string) => (write(dir, 'src/three.ts', pointedAt(name)), fs.utimesSync(three, 1e9, 1e9));
    point('A');
    // Only a file that is some seconds old is known by its times.
    await sleep(2100);
    expect(serviceOf(cached(dir), dir)).toContain('three#A');

    const running = cached(dir);
    serviceOf(running, dir);
    point('B');
    expect(running.rewrite(join(dir, 'src/service.ts'), `${CHAIN['src/service.ts']} `).code).toContain('three#B');
    expect(serviceOf(cached(dir), dir)).toContain('three#B');
    point('A');
    expect(cached(dir).rewrite(join(dir, 'src/service.ts'), `${CHAIN['src/service.ts']} `).code).toContain('three#A');
  });

  test.each<[string, (bytes: Buffer, other: Buffer) => Buffer]>([
    ['empty', () => Buffer.alloc(0)],
    ['cut short', (bytes) => bytes.subarray(0, bytes.length / 2)],
    ['altered', (bytes) => Buffer.from(bytes.toString('latin1').replaceAll('three#A', 'three#B'), 'latin1')],
    ["another's", (_, other) => other],
  ])('passes over an entry that is %s', (_, damage) => {
    const { dir } = project(SMALL);
    const right = serviceOf(cached(dir), dir);
    const entries = filesIn(cacheOf(dir)).map((name) => join(cacheOf(dir), name));
    const contents = entries.map((entry) => fs.readFileSync(entry));
    expect(contents.join()).toContain('three#A');
    entries.forEach((entry, i) => fs.writeFileSync(entry, damage(contents[i], contents.at(i - 1)!)));
    expect(serviceOf(cached(dir), dir)).toBe(right);
  });

  test('keeps a file when a body in another changes, unless that moves a line which the file names', () => {
    const base = (body: string) => `export function f(): void {${body}}\nexport class Base { g(): void {} }`;
    const { dir } = project({
      ...SMALL,
      'node_modules/di/index.d.ts': DI,
      'src/base.ts': base(''),
      'src/service.ts': `import { register } from 'di';\nimport { Base } from './base.js';\nregister(Base);`,
    });
    const before = serviceOf(cached(dir), dir);
    const entries = filesIn(cacheOf(dir));
    write(dir, 'src/base.ts', base('').replace('g(): void {}', 'g(): void { f(); }'));
    expect([serviceOf(cached(dir), dir), filesIn(cacheOf(dir))]).toEqual([before, entries]);
    write(dir, 'src/base.ts', base('\n'));
    expect(serviceOf(uncached(), dir)).not.toBe(before);
    expect(serviceOf(cached(dir), dir)).toBe(serviceOf(uncached(), dir));
  });

  test('works on where its folder is read-only or cannot be made', () => {
    const { dir } = project(SMALL);
    serviceOf(cached(dir), dir);
    write(dir, 'src/three.ts', pointedAt('B'));
    fs.chmodSync(cacheOf(dir), 0o555);
    expect(serviceOf(cached(dir), dir)).toContain('three#B');
    fs.chmodSync(cacheOf(dir), 0o755);
    // Permissions do not stop the superuser, and this does.
    const blocked = withEnv({ TENON_CACHE_DIR: join(dir, 'package.json/cache') }, createRewriter);
    expect(serviceOf(blocked, dir)).toContain('three#B');
  });

  test('keeps to its size by removing old entries and what killed writers left, and nothing else', () => {
    const [{ dir }, limit] = [project({ 'notes.txt': 'mine' }), 2 ** 20];
    write(dir, `${'0'.repeat(32)}.abc.tmp`, 'half');
    fs.utimesSync(join(dir, `${'0'.repeat(32)}.abc.tmp`), 1e9, 1e9);
    const store = new Store(dir, limit);
    for (let i = 0; i < 150; i++) {
      store.set(i, 'x'.repeat(20_000));
      expect(filesIn(dir).reduce((sum, name) => sum + fs.statSync(join(dir, name)).size, 0)).toBeLessThan(limit);
    }
    expect([store.get(0), store.get<string>(149)?.length]).toEqual([undefined, 20_000]);
    expect(filesIn(dir).filter((name) => name.includes('.'))).toEqual(['notes.txt']);
  });

  describe('under node', () => {
    /** It fails any process or thread that compiles TypeScript's own code. */
    const NO_TYPESCRIPT = `const fs = require('fs'), { readFileSync } = fs;
      fs.readFileSync = (file, ...rest) => /lib.typescript\\.js$/.test(file) ? process.exit(9) : readFileSync(file, ...rest);`;
    const app = (type: string) => {
      const made = project({
        ...SMALL,
        'package.json': { name: 'app', type },
        'src/main.ts': `import { Service } from './service.js';\nconsole.log(Service.name, /three#./.exec(String(Service))![0]);`,
        'no-typescript.cjs': NO_TYPESCRIPT,
        'node_modules/.keep': '',
      });
      const run = (...flags: string[]) => made.node([...flags, '--import', '@tenon/compiler/register', 'src/main.ts']);
      return { ...made, run, cache: join(made.dir, 'node_modules/.cache/tenon') };
    };
    const printed = (name: string) => ({ code: 0, stdout: `Service three#${name}\n`, stderr: '' });

    test.each(['commonjs', 'module'])('loads no TypeScript for a %s program that has not changed', async (type) => {
      const { dir, run } = app(type);
      expect(await run()).toEqual(printed('A'));
      expect(await run('-r', './no-typescript.cjs')).toEqual(printed('A'));
      write(dir, 'src/three.ts', pointedAt('B'));
      expect((await run('-r', './no-typescript.cjs')).code).toBe(9);
    });

    test('is shared by processes that write at once, one of which is killed', async () => {
      const { dir, run, cache } = app('commonjs');
      fs.mkdirSync(cache, { recursive: true });
      const watcher = fs.watch(cache);
      const doomed = start(dir, ['--import', '@tenon/compiler/register', 'src/main.ts']);
      await once(watcher, 'change');
      watcher.close();
      doomed.child.kill('SIGKILL');
      expect(await Promise.all([run(), run(), run()])).toEqual(Array(3).fill(printed('A')));
      expect(await run('-r', './no-typescript.cjs')).toEqual(printed('A'));
    });

    test('is turned off by TENON_CACHE=0', async () => {
      const { dir, cache } = app('commonjs');
      const { until } = start(dir, ['--import', '@tenon/compiler/register', 'src/main.ts'], { TENON_CACHE: '0' });
      await until(/three#A/);
      expect(fs.existsSync(cache)).toBe(false);
    });
  });
});

describe('a rewriter names what a result depends on', () => {
  const names = (dir: string, paths: readonly string[]) => paths.map((path) => relative(dir, path));

  test('the files that its types come from, the settings, the folders of its project and failed look-ups', () => {
    const { dir } = project({ ...SMALL, 'src/one.ts': `${CHAIN['src/one.ts']}\nimport type {} from '../later.js';` });
    cached(dir).rewrite(join(dir, 'src/service.ts'));
    const { files, folders, missing } = cached(dir).dependenciesOf(join(dir, 'src/service.ts'));
    const sources = ['globals.d.ts', 'one.ts', 'service.ts', 'three.ts', 'two.ts'].map((name) => `src/${name}`);
    expect(
      names(dir, files)
        .filter((name) => !name.startsWith('..'))
        .sort(),
    ).toEqual(['package.json', ...sources, 'tsconfig.json']);
    expect(names(dir, folders)).toContain('src');
    expect(names(dir, missing)).toContain('later.ts');
  });

  test('what can mend an error', () => {
    const { dir } = project({ ...SMALL, 'tsconfig.json': { extends: './base.json' } });
    const [rewriter, file] = [cached(dir), join(dir, 'src/service.ts')];
    expect(() => rewriter.rewrite(file)).toThrow('invalid-tsconfig');
    const { files, missing } = rewriter.dependenciesOf(file);
    expect(names(dir, files)).toContain('tsconfig.json');
    expect(names(dir, missing)).toContain('base.json');
  });
});
