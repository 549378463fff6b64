// Under each tool's watcher and cache, `discover()` gains and loses classes while the file that calls it stays as it is.
const assert = require('node:assert/strict');
const { mkdirSync, rmSync } = require('node:fs');
const { join } = require('node:path');

const rule = (name, mark) => `import { Injectable } from '@tenon/decorators';
import type { Rule } from '${name === 'deep' ? '..' : '.'}/rule.js';
${mark ? '@Injectable()' : ''} export class Found implements Rule { name = '${name}'; }`;

/** Each is an edit, and the rules that are found after it. */
const STEPS = [
  [() => {}, 'first'],
  [(project) => project.write({ 'src/new/deep.ts': rule('deep', true) }), 'deep,first'],
  [(project) => project.write({ 'src/later.ts': rule('later', true) }), 'deep,first,later'],
  [(project) => project.write({ 'src/later.ts': rule('later', false) }), 'deep,first'],
  [(project) => rmSync(join(project.dir, 'src/new'), { recursive: true }), 'first'],
  [(project) => project.write({ 'src/later.ts': rule('later', true) }), 'first,later'],
];

function setUp(project) {
  project.copy('found');
  project.write({
    'package.json': { name: 'app' },
    // The output is inside the folder that is listed.
    'tsconfig.json': { compilerOptions: { target: 'es2022', lib: ['es2022'], module: 'preserve', types: [] } },
    'jest.config.json': {
      transform: { '\\.ts$': ['@tenon/compiler/jest', { tsJest: false }] },
      dependencyExtractor: '@tenon/compiler/jest',
      moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
      cacheDirectory: '.cache',
      watchman: false,
    },
  });
}

/** `ready` is what the tool prints once it watches again. */
function watching(name, command, { ready = '', prepare, ...rest } = {}) {
  async function run(project) {
    setUp(project);
    prepare?.(project);
    const started = project.start(command);
    for (const [edit, rules] of STEPS) {
      const from = started.output.length;
      edit(project);
      await project.until(() => started.output.slice(from), `RULES ${rules}.`);
      await project.until(() => started.output.slice(started.output.lastIndexOf('RULES')), ready);
    }
  }
  return { name: `${name} sees files and marks come and go`, ...rest, run };
}

function caching(name, command, settings) {
  async function run(project) {
    setUp(project);
    for (const [edit, rules] of STEPS) {
      edit(project);
      assert.equal(/RULES .*/.exec(await project.run(command))?.[0], `RULES ${rules}.`);
    }
  }
  return { name: `${name} sees files and marks come and go under a warm cache`, ...settings, run };
}

const BOTH = ['judge', 'newer-judge'];

const cases = [
  watching('tenon run --watch', 'tenon run --watch main.ts'),
  watching('node --watch', 'node --watch --import @tenon/compiler/register main.ts', {
    ready: 'Completed',
    everyNode: true,
  }),
  watching('rollup --watch', 'node tools.mjs rollup watch', { quick: true }),
  watching('vite build --watch', 'node tools.mjs vite watch'),
  watching("Vite's dev server", 'node tools.mjs vite-dev watch'),
  watching("esbuild's watch()", 'node tools.mjs esbuild watch'),
  watching('webpack --watch', 'node tools.mjs webpack watch'),
  watching('vitest watch', 'vitest watch', { on: BOTH, ready: 'for file changes' }),
  watching('jest --watchAll', 'jest --watchAll', {
    ready: 'Ran all',
    // Jest's own watcher misses a file that comes together with its folder.
    prepare: (project) => mkdirSync(join(project.dir, 'src/new')),
  }),
  caching('webpack', 'node tools.mjs webpack'),
  caching('Vitest', 'vitest run', { on: BOTH }),
  caching('jest', 'jest -i'),
  {
    name: 'jest finds the tests that a discovered file bears on',
    async run(project) {
      setUp(project);
      STEPS[1][0](project);
      assert.match(await project.run('jest --listTests --findRelatedTests src/new/deep.ts'), /app\.test\.ts/);
    },
  },
];

module.exports = cases.map((each) => ({ on: ['judge'], ...each }));
