// The app under each build tool and test runner.
const assert = require('node:assert/strict');
const {
  ALL,
  app,
  asModules,
  BUNDLER,
  ES_JEST,
  LEGACY,
  node,
  NOON,
  rule,
  setUp,
  tsconfig,
  withoutTsJest,
} = require('./support');

module.exports = [
  app('tenon build, CommonJS, legacy decorators', ['tenon build', node('main.js')], {
    on: ALL,
    options: { ...LEGACY, emitDecoratorMetadata: true },
  }),
  app('tenon build, ES modules, verbatimModuleSyntax', ['tenon build', node('main.js')], {
    on: ALL,
    everyNode: true,
    type: 'module',
    options: { verbatimModuleSyntax: true },
  }),
  app('tenon build, ES2017, which has no class fields', ['tenon build', node('main.js')], {
    options: { target: 'es2017' },
  }),
  app('tenon run, CommonJS', ['tenon run src/main.ts'], { on: ALL, everyNode: true }),
  app('tenon run, ES modules, legacy decorators', ['tenon run src/main.ts'], { type: 'module', options: LEGACY }),
  app('node --import, ES modules', ['node --import @tenon/compiler/register src/main.ts'], {
    on: ALL,
    everyNode: true,
    type: 'module',
  }),
  app('node --require, CommonJS', ['node --require @tenon/compiler/register src/main.ts'], {
    everyNode: true,
    options: LEGACY,
  }),
  app('node --test', ['node --import @tenon/compiler/register --test test/app.test.ts'], {
    everyNode: true,
    prepare: (project) => project.edit('test/app.test.ts', (text) => `import { test } from 'node:test';\n${text}`),
  }),
  ...['commonjs', 'module'].map((type) =>
    app(`mocha, ${type}`, ['mocha --ui tdd --import=@tenon/compiler/register test/app.test.ts'], {
      everyNode: true,
      type,
    }),
  ),
  app('jest alone hoists jest.mock', ['jest'], {
    jest: withoutTsJest,
    prepare(project) {
      project.write({ 'src/log.ts': 'export const log = (_: string) => {};' });
      const mock = `import { log } from '../src/log';\njest.mock('../src/log', () => ({ log: console.log }));`;
      project.edit('test/app.test.ts', (text) => `${mock}\n${text.replace('console.log', 'log')}`);
    },
  }),
  app('jest with options for ts-jest', ['jest'], {
    on: [5, 6],
    jest: {
      transform: {
        '\\.ts$': ['@tenon/compiler/jest', { tsJest: { astTransformers: { before: ['<rootDir>/day.js'] } } }],
      },
    },
    prepare(project) {
      project.edit('src/app.ts', (text) => text.replace('noon', 'dawn'));
      project.copy('noon-transformer.js', 'day.js');
    },
  }),
  app('jest, through ts-jest where that is installed', ['jest'], { on: ALL, everyNode: true }),
  app('jest with ts-jest, legacy decorators, coverage', ['jest --coverage'], {
    options: { ...LEGACY, isolatedModules: true },
  }),
  app('jest with ts-jest, ES modules', ['jest'], { on: [5, 6], type: 'module', jest: asModules, env: ES_JEST }),
  app('jest alone, ES modules', ['jest'], { type: 'module', jest: { ...asModules, ...withoutTsJest }, env: ES_JEST }),
  app('vitest', ['vitest run'], { on: [...ALL, 'newer'], quick: true, type: 'module', options: BUNDLER }),
  app('vitest, legacy decorators', ['vitest run'], {
    on: [5, 6, 'newer'],
    type: 'module',
    options: { ...BUNDLER, ...LEGACY },
  }),
  app('vite, minified', ['vite build', node('main.mjs')], {
    on: ALL,
    type: 'module',
    options: { ...BUNDLER, target: 'esnext' },
  }),
  app('vite, legacy decorators', ['vite build', node('main.mjs')], {
    type: 'module',
    options: { ...BUNDLER, ...LEGACY },
  }),
  app('rollup', ['rollup -c', node('main.mjs')], { on: ALL, quick: true, type: 'module' }),
  app('rollup with @rollup/plugin-typescript', ['rollup -c', node('main.mjs')], {
    type: 'module',
    prepare: (project) =>
      project.edit(
        'rollup.config.mjs',
        (text) =>
          `import typescript from '@rollup/plugin-typescript';\n${text.replace('tenon()', 'tenon(), typescript()')}`,
      ),
  }),
  app('esbuild, minified', ['node esbuild.mjs', node('main.cjs')], { on: ALL, quick: true }),
  app('esbuild, legacy decorators', ['node esbuild.mjs', node('main.cjs')], { options: { ...BUNDLER, ...LEGACY } }),
  app('webpack alone', ['node webpack.cjs', node('main.cjs')], { on: ALL, quick: true }),
  // Its minifier maps a whole decorated class to one line, with any loader.
  app('webpack alone, ES modules, minified', ['node webpack.cjs --minimize', node('main.cjs')], {
    type: 'module',
    thrownAt: 'services.ts:',
  }),
  app('webpack with ts-loader', ['node webpack.cjs', node('main.cjs')], {
    on: [5, 6],
    env: rule('ts-loader'),
    options: LEGACY,
  }),
  app('webpack with ts-loader, transpileOnly', ['node webpack.cjs', node('main.cjs')], {
    env: rule('ts-loader', { transpileOnly: true }),
  }),
  app('webpack with swc-loader', ['node webpack.cjs', node('main.cjs')], {
    env: rule('swc-loader', { jsc: { target: 'es2022', parser: { syntax: 'typescript' } } }),
  }),
  app('tsc on a rewritten copy', ['node rewrite.mjs', 'tsc -p tsconfig.copy.json', node('main.js')], {
    on: ALL,
    prepare: (project) =>
      project.write({
        'tsconfig.copy.json': tsconfig({ rootDir: 'rewritten', noCheck: true }, { include: ['rewritten'] }),
      }),
  }),
  {
    name: 'vite with no plugin says which to add',
    async run(project) {
      await setUp(project, { type: 'module', options: { ...BUNDLER, ...LEGACY } });
      project.edit('vite.config.mjs', (text) => text.replace('tenon()', ''));
      await project.run('vite build');
      assert.match(await project.output(node('main.mjs')), /compiler-not-applied: .*@tenon\/compiler\/vite/s);
      project.write({
        'src/main.ts': `import { Container } from '@tenon/core';
          import { Shop } from './services.js';
          const container = new Container();
          container.register(Shop);
          container.get(Shop);`,
      });
      await project.run('vite build');
      assert.match(await project.output(node('main.mjs')), /missing-metadata: .*@tenon\/compiler\/vite/s);
    },
  },
  {
    name: 'plain tsc with reflect-metadata',
    on: ALL,
    quick: true,
    async run(project) {
      project.copy('uncompiled', 'src');
      project.write({ 'package.json': {}, 'tsconfig.json': tsconfig({ ...LEGACY, emitDecoratorMetadata: true }) });
      await project.run('tsc');
      assert.equal(await project.run(node('main.js')), `${NOON}\n`);
    },
  },
  {
    name: 'plain JavaScript with dependency lists',
    quick: true,
    async run(project) {
      project.copy('uncompiled');
      project.write({ 'package.json': { type: 'module' } });
      assert.equal(await project.run('node main.js'), `${NOON}\n`);
    },
  },
];
