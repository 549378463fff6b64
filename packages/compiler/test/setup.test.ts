import { join } from 'node:path';
import { createRewriter } from '@tenon/compiler';
import { tenon as esbuildPlugin } from '@tenon/compiler/esbuild';
import { createTransformer } from '@tenon/compiler/jest';
import { TenonError } from '@tenon/core';
import { build } from 'esbuild';
import { sources } from './compile';
import { CHAIN, pointedAt, tsconfig, write } from './support';

function refusal(work: () => unknown) {
  try {
    work();
  } catch (error) {
    if (error instanceof TenonError) return error.message.replace(/\S*tenon-cli-\w+\/my café\//g, '');
    throw error;
  }
  throw new Error('Nothing was refused.');
}

describe('a plugin explains', () => {
  test.each<[string, any]>([
    ['a path in place of options', 'tsconfig.json'],
    ['an unknown option', { project: '.' }],
    ['compiler options in place of a path', { tsconfig: { strict: true } }],
    ['a glob in place of a pattern', { exclude: ['**/*.gen.ts'] }],
  ])('%s', (_, options) => {
    expect(refusal(() => createRewriter(options))).toMatchSnapshot();
  });

  test.each<[string, Record<string, string>]>([
    ['a missing file', {}],
    ['a syntax error', { 'src/main.ts': 'class {' }],
    ['a missing tsconfig', { 'src/main.ts': '' }],
    [
      'a tsconfig that is not JSON at all',
      { 'src/main.ts': '', 'tsconfig.json': 'compilerOptions:\n  strict: true\n  target: es2022\n  module: node20' },
    ],
    ['a broken tsconfig', { 'src/main.ts': '', 'tsconfig.json': '{ "extends": 1 }' }],
  ])('%s', (name, files) => {
    const dir = sources(files);
    const rewriter = createRewriter({ tsconfig: name === 'a missing tsconfig' ? join(dir, 'other.json') : undefined });
    expect(refusal(() => rewriter.rewrite(join(dir, 'src/main.ts')))).toMatchSnapshot();
  });

  test("ts-jest's options, given to the jest transformer", () => {
    const transformer = createTransformer({ diagnostics: false } as object);
    expect(refusal(() => transformer.getCacheKey('', 'a.ts', { config: { rootDir: '.' } }))).toContain(
      'go in "tsJest"',
    );
  });

  test("a broken tsconfig, as one of esbuild's own errors", async () => {
    const dir = sources({ 'src/main.ts': '', 'tsconfig.json': { compilerOptions: { stirct: true } } });
    const built = build({
      entryPoints: [join(dir, 'src/main.ts')],
      plugins: [esbuildPlugin()],
      write: false,
      logLevel: 'silent',
    });
    await expect(built).rejects.toMatchObject({
      errors: [{ text: expect.stringMatching(/^invalid-tsconfig: .*stirct/s) }],
    });
  });
});

describe('a rewriter', () => {
  test('leaves alone a file that needs nothing, and one that is excluded', () => {
    const files = {
      'src/plain.ts': 'export const n = [1].map<number>(Number);',
      'src/made.gen.ts': 'export class A {}',
    };
    const dir = sources(files);
    const rewriter = createRewriter({ exclude: [/\.gen\.ts$/] });
    for (const [name, code] of Object.entries(files)) expect(rewriter.rewrite(join(dir, name))).toEqual({ code });
  });

  test('sees a type change three imports away after a refresh, and takes text that is not on disk', () => {
    const dir = sources(CHAIN);
    const [rewriter, service] = [createRewriter(), join(dir, 'src/service.ts')];
    expect(rewriter.rewrite(service).code).toContain('three#A');
    write(dir, 'src/three.ts', pointedAt('B'));
    rewriter.refresh();
    expect(rewriter.rewrite(service).code).toContain('three#B');
    expect(rewriter.rewrite(service, CHAIN['src/service.ts'].replace(': Wanted', ': Date')).code).toContain(
      'globalThis#Date',
    );
  });

  test('finds the tsconfig of a file through one that only lists references', () => {
    const dir = sources({
      'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
      'tsconfig.app.json': tsconfig({ paths: { '~/*': ['./src/*'] } }),
      'src/clock.ts': 'export interface Clock {}',
      'src/main.ts': `import type { Clock } from '~/clock';\nexport class A { constructor(clock: Clock) {} }`,
    });
    expect(createRewriter().rewrite(join(dir, 'src/main.ts')).code).toContain('app:src/clock#Clock');
  });
});
