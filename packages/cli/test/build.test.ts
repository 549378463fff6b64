import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { CHAIN, GLOBALS, NEEDS, pointedAt, start, tsconfig, write } from '../../compiler/test/support';
import { bin, project, repository } from './support';

const manifest = { 'package.json': { name: 'app' }, 'src/globals.d.ts': GLOBALS };
const filesUnder = (dir: string) =>
  (readdirSync(dir, { recursive: true }) as string[]).filter((name) => name.includes('.')).sort();

describe('tenon build', () => {
  test('writes the files that tsc writes, and they differ only where there is a class', async () => {
    const app = project({
      ...manifest,
      'tsconfig.json': tsconfig({
        declaration: true,
        declarationMap: true,
        sourceMap: true,
        resolveJsonModule: true,
        allowJs: true,
        jsx: 'react',
      }),
      'src/kinds.ts': `export const enum Kind { A = 7 }\nexport interface Clock { now(): number }`,
      'src/index.ts': `export { Clock } from './kinds.js';`,
      'src/data.json': { n: 1 },
      'src/plain.js': `exports.plain = 1;`,
      'src/view.tsx': `declare const React: any;\ndeclare global { namespace JSX { interface IntrinsicElements { p: {} } } }\nexport const view = () => <p />;`,
      'src/esm.mts': `export const esm = 1;`,
      'src/cjs.cts': `export = 1;`,
      'src/main.ts': `#!/usr/bin/env node
        import { Clock } from './index.js';
        import { Kind } from './kinds.js';
        import data from './data.json';
        export class Main { constructor(clock: Clock) {} }
        ${NEEDS}
        needs(Main);
        console.log(Kind.A, data.n);
        throw new Error('here');`,
    });
    const [built] = await Promise.all([
      app.tenon('build'),
      app.node([join(repository, 'node_modules/typescript/bin/tsc'), '--outDir', 'byts']),
    ]);

    expect(built).toEqual({ code: 0, stdout: '', stderr: '' });
    const names = filesUnder(join(app.dir, 'byts'));
    expect(filesUnder(join(app.dir, 'dist'))).toEqual(names);
    expect(names.filter((name) => app.read(`dist/${name}`) !== app.read(`byts/${name}`))).toEqual([
      'main.js',
      'main.js.map',
    ]);
    const { stdout, stderr } = await app.node(['--enable-source-maps', 'dist/main.js']);
    expect(stdout).toBe('app#Clock\n7 1\n');
    expect(stderr).toContain('src/main.ts:9:15');
  });

  test.each([
    [{}, true],
    [{ noEmitOnError: true }, false],
  ])('reports a type error as tsc does, under %j', async (options, writes) => {
    const app = project({
      ...manifest,
      'tsconfig.json': tsconfig(options),
      'src/main.ts': `export const n: number = 'x';`,
    });
    expect(await app.tenon('build')).toEqual({
      code: 1,
      stdout: `src/main.ts(1,14): error TS2322: Type 'string' is not assignable to type 'number'.\n\nFound 1 error.\n`,
      stderr: '',
    });
    expect(existsSync(join(app.dir, 'dist/main.js'))).toBe(writes);
  });

  test('says so when noEmit keeps it from writing', async () => {
    const app = project({ ...manifest, 'tsconfig.json': tsconfig({ noEmit: true }), 'src/main.ts': `export {};` });
    expect(await app.tenon('build')).toMatchObject({ code: 0, stdout: expect.stringContaining('Nothing was written') });
  });

  test.each<[string, Record<string, string | object>]>([
    ['missing', {}],
    ['cut short', { 'tsconfig.json': '{ "compilerOptions": {' }],
    ['with a misspelt option', { 'tsconfig.json': { compilerOptions: { stirct: true } } }],
    ['with a missing base', { 'tsconfig.json': { extends: './base.json' } }],
    ['with no inputs', { 'tsconfig.json': { include: ['lib'] } }],
    ['that references itself', { 'tsconfig.json': tsconfig({}, { references: [{ path: '.' }] }) }],
  ])('explains a tsconfig %s', async (_, files) => {
    const { code, stdout, stderr } = await project({ ...manifest, ...files }).tenon('build');
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toMatchSnapshot();
  });

  test('builds referenced projects first, and a type has one id in all of them', async () => {
    const app = project({
      'package.json': { name: 'app' },
      'tsconfig.json': { files: [], references: [{ path: 'server' }] },
      'base.json': `\uFEFF// Shared.\r\n{ "compilerOptions": { "composite": true, }, }`,
      'domain/tsconfig.json': tsconfig({ outDir: 'generated/js' }, { extends: '../base.json' }),
      'domain/src/clock.ts': `export interface Clock { now(): number }\r\nexport class Timer { constructor(clock: Clock) {} }`,
      'server/tsconfig.json': tsconfig({}, { references: [{ path: '../domain' }] }),
      'server/src/main.ts': `import type { Clock } from '../../domain/src/clock.js';
        ${GLOBALS} ${NEEDS}
        needs(class { constructor(clock: Clock) {} });
        needs(require('../../domain/generated/js/clock.js').Timer);`,
    });
    expect(await app.tenon('build')).toEqual({ code: 0, stdout: '', stderr: '' });
    const ids = 'app:domain/src/clock#Clock\n'.repeat(2);
    expect((await app.node(['server/dist/main.js'])).stdout).toBe(ids);
    expect((await app.tenon('run', 'server/src/main.ts')).stdout).toBe(ids);
  });

  test('takes the flags of tsc, and refuses others', async () => {
    const app = project({ ...manifest, ...CHAIN, 'tsconfig.json': tsconfig({ sourceMap: true }) });
    expect(await app.tenon('build', '--noEmit')).toEqual({ code: 0, stdout: '', stderr: '' });
    expect(existsSync(join(app.dir, 'dist'))).toBe(false);
    expect((await app.tenon('build', '--outDir', 'out', '--sourceMap', 'false')).code).toBe(0);
    expect(filesUnder(join(app.dir, 'out')).filter((name) => name.startsWith('main'))).toEqual(['main.js']);
    expect((await app.node(['out/main.js'])).stdout).toBe('app:src/three#A\n');
    expect(await app.tenon('build', '--outDri', 'out')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("Unknown compiler option '--outDri'. Did you mean 'outDir'?"),
    });
  });

  test('-b leaves a build that tsc takes as current, and mends what tsc would keep or has stripped', async () => {
    const app = project({ ...manifest, ...CHAIN, 'tsconfig.json': tsconfig({ composite: true }) });
    const tsc = (...args: string[]) => app.node([join(repository, 'node_modules/typescript/bin/tsc'), '-b', ...args]);
    const needed = async () => (await app.node(['dist/main.js'])).stdout.trim();
    expect(await app.tenon('build', '-b')).toEqual({ code: 0, stdout: '', stderr: '' });
    await tsc();
    expect(await needed()).toBe('app:src/three#A');
    await tsc('--force');
    write(app.dir, 'package.json', { name: 'renamed' });
    await app.tenon('build');
    expect(await needed()).toBe('renamed:src/three#A');
  });

  test('keeps the defaults of TypeScript 5 in a project that is on it', async () => {
    const app = project({
      'node_modules/typescript/package.json': { name: 'typescript', version: '5.9.3' },
      'tsconfig.json': {
        compilerOptions: {
          target: 'es2020',
          lib: ['es2020'],
          types: [],
          module: 'commonjs',
          baseUrl: '.',
          outDir: 'dist',
        },
      },
      'src/main.ts': `export function loose(x) { return x; }`,
    });
    expect(await app.tenon('build')).toEqual({ code: 0, stdout: '', stderr: '' });
    expect(filesUnder(join(app.dir, 'dist'))).toEqual(['main.js']);
  });

  test('--watch follows types, exports, new files, errors and the tsconfig', async () => {
    const app = project({
      ...manifest,
      ...CHAIN,
      'package.json': { name: 'app', main: 'dist/index.js' },
      'src/index.ts': 'export {};',
      'tsconfig.json': tsconfig(),
    });
    const { until } = start(app.dir, [bin, 'build', '--watch']);
    const after = (name: string, content: string | object, ending = /Built in.*/) => (
      write(app.dir, name, content),
      until(ending)
    );
    const needed = async (dir = 'dist') => (await app.node([`${dir}/main.js`])).stdout.trim();

    await until(/Built in/);
    expect(await needed()).toBe('app:src/three#A');
    await after('src/three.ts', pointedAt('B'));
    expect(await needed()).toBe('app:src/three#B');
    await after('src/index.ts', `export type { B } from './three.js';`);
    expect(await needed()).toBe('app#B');

    await after('package.json', { name: 'renamed', main: 'dist/index.js' });
    expect(await needed()).toBe('renamed#B');
    await after('package.json', { name: 'app', main: 'dist/index.js' });

    expect(await after('src/two.ts', `export type { Chosen } from './new/four.js';`, /Failed in/)).toContain('TS2307');
    await after('src/new/four.ts', pointedAt('A'));
    expect(await needed()).toBe('app:src/new/four#A');
    expect(await after('src/new/four.ts', 'export type Chosen = ', /Failed in/)).toContain('TS1110');
    await after('src/new/four.ts', pointedAt('B'));
    expect(await needed()).toBe('app:src/new/four#B');

    expect(await after('tsconfig.json', '{', /Failed in/)).toContain('invalid-tsconfig');
    await after('tsconfig.json', tsconfig({ outDir: 'out' }));
    expect(await needed('out')).toBe('app:src/new/four#B');
    rmSync(join(app.dir, 'src/one.ts'));
    expect(await until(/Failed in/)).toContain('src/service.ts(1,29): error TS2307');
  });

  test.each([
    ['a namespace in a script', (type: string) => `declare namespace App {\n  export type Port = ${type};\n}`],
    [
      'a global block after code',
      (type: string) => `export {}; declare global { namespace App { type Port = ${type} } }`,
    ],
    ['a module that is also a global', (type: string) => `export type Port = ${type};\nexport as namespace App;`],
  ])('--watch checks the files that use %s, though they do not import it', async (_, declaring) => {
    const app = project({
      ...manifest,
      'tsconfig.json': tsconfig(),
      'src/app.d.ts': declaring('number'),
      'src/main.ts': 'export const port: App.Port = 80;',
    });
    const { until } = start(app.dir, [bin, 'build', '--watch']);
    await until(/Built in/);
    write(app.dir, 'src/app.d.ts', declaring('string'));
    expect(await until(/(Built|Failed) in/)).toContain('src/main.ts(1,14): error TS2322');
  });

  test('--watch checks a file again when the JSON that it imports changes', async () => {
    const app = project({
      ...manifest,
      'tsconfig.json': tsconfig({ resolveJsonModule: true }),
      'src/settings.json': { port: 80 },
      'src/main.ts': `import settings from './settings.json';\nexport const port: number = settings.port;`,
    });
    const { until } = start(app.dir, [bin, 'build', '--watch']);
    await until(/Built in/);
    write(app.dir, 'src/settings.json', { port: 'http' });
    expect(await until(/(Built|Failed) in/)).toContain('src/main.ts(2,14): error TS2322');
  });
});
