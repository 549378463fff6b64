import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { project, repository } from './support';

const installed = {
  dependencies: { '@tenon/core': '*' },
  devDependencies: { '@tenon/cli': '*', '@tenon/compiler': '*' },
};

/** The file, its text, and what `tenon init` makes of it. */
const EDITS: [string, string, string, string][] = [
  [
    'vite, with comments',
    'vite.config.ts',
    `import react from '@vitejs/plugin-react' // JSX\nimport { defineConfig } from 'vite'\n\n// Ours\nexport default defineConfig({\n  plugins: [\n    // Fast refresh\n    react(),\n  ],\n})\n`,
    `import react from '@vitejs/plugin-react' // JSX\nimport { defineConfig } from 'vite'\nimport tenon from '@tenon/compiler/vite'\n\n// Ours\nexport default defineConfig({\n  plugins: [\n    tenon(),\n    // Fast refresh\n    react(),\n  ],\n})\n`,
  ],
  [
    'vite, with a byte-order mark, CRLF, tabs and double quotes',
    'vite.config.mjs',
    `\ufeffexport default ({ mode }) => ({\r\n\tbase: "/",\r\n});\r\n`,
    `\ufeffimport tenon from "@tenon/compiler/vite";\r\n\r\nexport default ({ mode }) => ({\r\n\tplugins: [tenon()],\r\n\tbase: "/",\r\n});\r\n`,
  ],
  [
    'vite, with the plugin only in a comment',
    'vite.config.js',
    `// '@tenon/compiler/vite'\nexport default {};\n`,
    `// '@tenon/compiler/vite'\nimport tenon from '@tenon/compiler/vite';\n\nexport default { plugins: [tenon()] };\n`,
  ],
  [
    'rollup, with two builds that share their plugins',
    'rollup.config.mjs',
    `import ts from 'ts';\nconst plugins = [ts()];\nexport default [{ input: 'a', plugins }, { input: 'b', plugins }];\n`,
    `import ts from 'ts';\nimport tenon from '@tenon/compiler/rollup';\nconst plugins = [tenon(), ts()];\nexport default [{ input: 'a', plugins }, { input: 'b', plugins }];\n`,
  ],
  [
    'webpack, in CommonJS',
    'webpack.config.js',
    `'use strict';\nconst path = require('path');\nmodule.exports = function (env) {\n  if (env.fast) return { plugins: [] };\n  return { mode: 'production' };\n};\n`,
    `'use strict';\nconst path = require('path');\nconst { tenon } = require('@tenon/compiler/webpack');\nmodule.exports = function (env) {\n  if (env.fast) return { plugins: [tenon()] };\n  return { plugins: [tenon()], mode: 'production' };\n};\n`,
  ],
  [
    'a script that calls esbuild',
    'bundle.mjs',
    `import * as esbuild from 'esbuild';\nawait esbuild.build({ bundle: true });\n`,
    `import * as esbuild from 'esbuild';\nimport tenon from '@tenon/compiler/esbuild';\nawait esbuild.build({ plugins: [tenon()], bundle: true });\n`,
  ],
  [
    'jest, with the preset of ts-jest',
    'jest.config.ts',
    `const config: Config = {\n  preset: 'ts-jest',\n};\nexport default config;\n`,
    `const config: Config = {\n  dependencyExtractor: '@tenon/compiler/jest',\n  transform: { '\\\\.[cm]?tsx?$': ['@tenon/compiler/jest', { typeCheck: true }] },\n  preset: 'ts-jest',\n};\nexport default config;\n`,
  ],
  [
    'jest, with no settings',
    'jest.config.json',
    '{}',
    `{ "transform": { "\\\\.[cm]?tsx?$": "@tenon/compiler/jest" }, "dependencyExtractor": "@tenon/compiler/jest" }`,
  ],
  [
    'jest, with options for ts-jest',
    'jest.config.js',
    `module.exports = { transform: { ts$: ['ts-jest', { tsconfig: 'spec.json', useESM: true }], css$: 'stub' } };\n`,
    `module.exports = { dependencyExtractor: '@tenon/compiler/jest', transform: { ts$: ['@tenon/compiler/jest', { typeCheck: true, tsconfig: 'spec.json', tsJest: { tsconfig: 'spec.json', useESM: true } }], css$: 'stub' } };\n`,
  ],
  [
    'jest, with another transformer, in a file that a script names',
    'e2e.json',
    `{\n  "transform": { "[tj]s$": "@swc/jest" }\n}\n`,
    `{\n  "dependencyExtractor": "@tenon/compiler/jest",\n  "transform": { "\\\\.[cm]?tsx?$": "@tenon/compiler/jest", "[tj]s$": "@swc/jest" }\n}\n`,
  ],
];

const UNSAFE: [string, string | Buffer, string][] = [
  ['webpack.config.cjs', `module.exports = merge(base, {});\n`, 'its settings are computed'],
  ['webpack.config.mjs', `export default { ...base };\n`, 'its plugins may come from ...base'],
  ['webpack.config.ts', `const c = {};\nc.plugins = [];\nexport default c;\n`, 'it assigns to plugins'],
  ['rollup.config.js', `export default [{ plugins: [] }, { plugins: all() }];\n`, 'its plugins are computed'],
  ['rollup.config.ts', `export default { plugins: [ };\n`, 'it has a syntax error (rollup.config.ts:1:29'],
  ['rollup.config.cjs', Buffer.from(`// café\nmodule.exports = {};\n`, 'latin1'), 'it is not UTF-8'],
  ['vite.config.mts', `const tenon = 1;\nexport default {};\n`, 'the name tenon is taken'],
  ['vite.config.cjs', '', 'it has no default export'],
  ['jest.config.cjs', `module.exports = { projects: ['a'] };\n`, 'each of its projects needs the line'],
];

const SCRIPTS: [string, string?][] = [
  ['tsc', 'tenon build'],
  ['rimraf dist && tsc -p tsconfig.json --watch', 'rimraf dist && tenon build -p tsconfig.json --watch'],
  ['PORT=80 tsx watch src/main.ts --verbose', 'PORT=80 tenon run --watch src/main.ts --verbose'],
  ['ts-node -T src/main.ts', 'tenon run src/main.ts'],
  ['node --import tsx --test', 'node --import @tenon/compiler/register --test'],
  ['mocha -r ts-node/register "test/**/*.ts"', 'mocha --import=@tenon/compiler/register "test/**/*.ts"'],
  ['tsc --noEmit'],
  ['tsc -p check.json'],
  ['tsc -b solution.json'],
  ['echo "a && tsc"'],
  ['tsc-alias'],
  ['tsc --outDir lib', 'tenon build --outDir lib'],
  ['tsc main.ts'],
  ['node bundle.mjs'],
  ['jest --config ./e2e.json'],
];

describe('a project with every tool', () => {
  const app = project({
    'package.json': { ...installed, scripts: Object.fromEntries(SCRIPTS.map(([script], i) => [`s${i}`, script])) },
    'tsconfig.json': '\ufeff{\n  // Ours\n  "compilerOptions": { "strict": true, },\n}\n',
    'check.json': { extends: './tsconfig.json', compilerOptions: { noEmit: true } },
    'solution.json': { files: [], references: [{ path: './check.json' }] },
    'vitest.config.ts': `import base from './vite.config';\nexport default mergeConfig(base, {});\n`,
    ...Object.fromEntries(EDITS.map(([, file, text]) => [file, text])),
    ...Object.fromEntries(UNSAFE.map(([file, text]) => [file, text])),
  });
  const before = app.files();
  const run = async (...args: string[]) => ({ ...(await app.tenon('init', ...args)), files: app.files() });
  let dry, first, second;
  beforeAll(async () => {
    [dry, first, second] = [await run('--dry-run'), await run(), await run()];
  });

  test.each(EDITS)('it edits %s', (_, file, __, after) => expect(first.files[file]).toBe(after));

  test.each(UNSAFE)('it leaves %s alone, and says why and what to add', (file, text, reason) => {
    expect(readFileSync(join(app.dir, file))).toEqual(Buffer.from(text));
    const [, told] = first.stdout.split(`${file} cannot be edited safely, since ${reason}`);
    expect(told.split('\n')[1]).toContain('@tenon/compiler/');
  });

  test('it rewrites the scripts that emit or run TypeScript, and no others', () => {
    const { scripts } = JSON.parse(first.files['package.json']);
    expect(Object.values(scripts)).toEqual(SCRIPTS.map(([script, after]) => after ?? script));
    expect(first.stdout.match(/in place of .*/g)).toEqual(['in place of "tsc main.ts": tenon build']);
  });

  test('it leaves the tsconfig, and a vitest configuration that builds on that of vite', () => {
    for (const file of ['tsconfig.json', 'vitest.config.ts']) {
      expect(first.files[file]).toBe(before[file]);
      expect(first.stdout).not.toContain(`  ${file}`);
    }
  });

  test('a dry run says the same, and writes nothing', () => {
    expect(dry.files).toEqual(before);
    expect(dry.stdout.replace('Would change', 'Changed').replace('Nothing was written.\n\n', '')).toBe(first.stdout);
  });

  test('a second run changes nothing', () => {
    expect([first.code, second.code]).toEqual([0, 0]);
    expect(second.files).toEqual(first.files);
    expect(second.stdout).toMatch(/^Already set up:/);
  });
});

test('it makes the files that a bare project lacks, and says what to install', async () => {
  const app = project({
    'package.json': { devDependencies: { jest: '*', vitest: '*', '@tenon/cli': '*' } },
    'pnpm-lock.yaml': '',
    'src/main.ts': '',
  });
  expect((await app.tenon('init')).stdout).toMatchInlineSnapshot(`
   "Changed:
     tsconfig.json is new: it compiles src to dist
     jest.config.json is new: it has Tenon's transformer
     vitest.config.mjs is new: it has Tenon's plugin

   Left for you:
     package.json lacks packages:
       pnpm add @tenon/core
       pnpm add -D @tenon/compiler

   Run a file with "tenon run FILE", and check its wiring with "tenon check FILE".
   "
  `);
});

test.each([
  ['no source yet', { 'vitest.config.ts': '', 'node_modules/lib/index.ts': '' }, 'src/main.ts', 'dist/main.js'],
  ['its source in another folder', { 'app/other.ts': '' }, 'app/main.ts', 'dist/app/main.js'],
])('in a project with %s, a later build lands where one would look', async (_, files, source, output) => {
  const app = project({ 'package.json': installed, ...files });
  await app.tenon('init');
  mkdirSync(dirname(join(app.dir, source)), { recursive: true });
  writeFileSync(join(app.dir, source), 'export const answer: number = 42;');
  expect(await app.tenon('build')).toMatchObject({ code: 0 });
  expect(readFileSync(join(app.dir, output), 'utf8')).toContain('answer = 42');
});

test('after it, jest resolves an interface in a project that used ts-jest', async () => {
  const app = project({
    'package.json': {
      name: 'app',
      ...installed,
      jest: { transform: { '^.+\\.(t|j)s$': 'ts-jest' }, transformIgnorePatterns: ['/dist/', '/node_modules/'] },
    },
    'tsconfig.json': { compilerOptions: { module: 'commonjs', lib: ['es2022'], types: [], skipLibCheck: true } },
    'src/clock.test.ts': `
      declare const test: any, expect: any;
      import { Container } from '@tenon/core';
      interface Clock { now(): number }
      test('resolves', () => {
        const container = new Container();
        container.register<Clock>().toValue({ now: () => 7 });
        expect(container.get<Clock>().now()).toBe(7);
      });`,
  });
  await app.tenon('init');
  const { code, stderr } = await app.node([join(repository, 'node_modules/jest/bin/jest.js'), '--no-cache']);
  expect(stderr).toContain('1 passed');
  expect(code).toBe(0);
});

test.each([
  ['is missing', {}, /^tenon: There is no package.json here/],
  ['is broken', { 'package.json': '{ "name": ' }, /^tenon: package.json cannot be read, so nothing was changed/],
  ['is a list', { 'package.json': '[]' }, /It has to hold an object/],
])('it stops with exit code 2 if package.json %s', async (_, files, message) => {
  const app = project(files);
  expect(await app.tenon('init')).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
  expect(app.files()).toEqual(files);
});

test('after it, jest follows an import that ends in .js, in a project that had no settings for jest', async () => {
  const app = project({
    'package.json': { ...installed, type: 'module', devDependencies: { ...installed.devDependencies, jest: '*' } },
    'src/answer.ts': 'export const answer = 42;',
    'src/answer.test.ts': `import { answer } from './answer.js';
      declare const test: any, expect: any;
      test('answers', () => expect(answer).toBe(42));`,
  });
  await app.tenon('init');
  const { stderr } = await app.node([join(repository, 'node_modules/jest/bin/jest.js'), '--no-cache']);
  expect(stderr).toMatch(/Tests: +1 passed, 1 total/);
});
