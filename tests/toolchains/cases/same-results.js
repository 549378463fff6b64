// One project with awkward features, run under each tool with Tenon and without. The tool itself says what is right.
const assert = require('node:assert/strict');
const { readdirSync, renameSync, rmSync } = require('node:fs');
const { join } = require('node:path');

const OPTIONS = {
  target: 'es2022',
  lib: ['es2022'],
  module: 'commonjs',
  types: ['node'],
  strict: true,
  skipLibCheck: true,
  esModuleInterop: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  rootDir: 'src',
  outDir: 'dist',
};

function setUp(project, options) {
  project.copy('awkward');
  project.copy('awkward/hasher', 'node_modules/hasher');
  project.write({
    'package.json': { name: 'app' },
    'tsconfig.json': { compilerOptions: { ...OPTIONS, ...options }, include: ['src'] },
  });
}

/** All that the program saw, and that the tool measured of it. */
async function observe(project, commands, env) {
  for (const name of ['dist', 'coverage']) rmSync(join(project.dir, name), { recursive: true, force: true });
  let output = '';
  for (const command of [commands].flat()) output += await project.run(command, { env });
  const seen = output.match(/SEEN .*/g);
  assert.ok(seen, `The program printed nothing:\n${output}`);
  const coverage = /--coverage/.test(commands) && JSON.parse(project.read('coverage/coverage-summary.json')).total;
  return { seen, coverage, compiled: [...new Set(output.match(/(?<=COMPILED \S*)(true|false)/g))] };
}

/** With no second command, the tool's configuration adds Tenon when WITH_TENON is set. */
function same(name, plain, withTenon = plain, { options, env, prepare, ...rest } = {}) {
  async function run(project) {
    setUp(project, options);
    prepare?.(project);
    const expected = await observe(project, plain, env);
    assert.deepEqual(expected.compiled, ['false']);
    const actual = await observe(project, withTenon, { ...env, WITH_TENON: '1' });
    assert.deepEqual(actual, { ...expected, compiled: ['true'] });
  }
  return { name: `${name} gives the same results with Tenon`, ...rest, run };
}

function writeJestConfigs(project, tsJest, tenon) {
  const shared = {
    testMatch: ['**/jest.test.ts'],
    cacheDirectory: '.cache',
    watchman: false,
    collectCoverageFrom: ['src/stamp.ts', 'src/across-files.ts'],
    coverageReporters: ['json-summary'],
  };
  project.write({
    'plain.json': { ...shared, transform: { '\\.ts$': ['ts-jest', tsJest] } },
    'tenon.json': { ...shared, transform: { '\\.ts$': ['@tenon/compiler/jest', { tsJest, ...tenon }] } },
  });
}

function underJest(name, flags, { tsJest = {}, tenon, ...rest } = {}) {
  const prepare = (project) => writeJestConfigs(project, tsJest, tenon);
  const [plain, withTenon] = ['plain', 'tenon'].map((config) => `jest -i -c ${config}.json ${flags}`.trim());
  return same(name, plain, withTenon, { prepare, options: { rootDir: '.' }, ...rest });
}

/** The files in node/ are JavaScript too, so Node can run a copy of them by itself. */
function copyAsJavaScript(project) {
  project.copy('awkward/node', 'plain');
  for (const name of readdirSync(join(project.dir, 'plain'), { recursive: true }).filter((each) =>
    each.includes('.'),
  )) {
    const asScript = (text) => text.replace(/\.(c?)ts\b/g, '.$1js');
    project.write({ [`plain/${name}`]: asScript(project.read(`plain/${name}`)) });
    renameSync(join(project.dir, 'plain', name), join(project.dir, 'plain', asScript(name)));
  }
  project.write({ 'node/tsconfig.json': { compilerOptions: { target: 'es2022', lib: ['es5'], types: [] } } });
}

const BUNDLER = { module: 'esnext', moduleResolution: 'bundler' };
const BUILT = 'node dist/main.js';
const addTypeError = (project) => project.edit('src/stamp.ts', (text) => `${text}\nexport const wrong: number = 'x';`);

/** Programs on which the versions of TypeScript disagree. */
const DISPUTED = {
  'library.ts': 'export const sorted = [2, 1].toSorted();',
  'keyword.ts': 'export module Old { export class A {} }',
  'sloppy.ts': 'class Sloppy {}\nfunction self() { return this; }',
  'wrong.ts': "export class Wrong { n: number = 'x' }",
};

const MARKED = `const mark = (..._: unknown[]) => {};
export class Marked {
  @mark field = 1;
  @mark method() {
    return this.field;
  }
}`;

const BOTH = ['judge', 'newer-judge'];

const cases = [
  same('Node', 'node -C test plain/main.js', 'node -C test --import @tenon/compiler/register node/main.ts', {
    prepare: copyAsJavaScript,
    everyNode: true,
    quick: true,
  }),
  same('ts-node', 'ts-node src/main.ts', 'tenon run src/main.ts', { everyNode: true }),
  same('tsc', ['tsc', BUILT], ['tenon build', BUILT], { on: BOTH, options: { module: 'node20' } }),
  same('tsc, in place of a loader', ['tsc', BUILT], 'tenon run src/main.ts', { quick: true }),
  ...['babel', 'v8'].flatMap((provider) => [
    underJest(`ts-jest, with coverage by ${provider},`, `--coverage --coverageProvider=${provider}`),
    underJest(`jest alone, with coverage by ${provider},`, `--coverage --coverageProvider=${provider}`, {
      tenon: { tsJest: false },
    }),
  ]),
  underJest('ts-jest with a transformer', '', { tsJest: { astTransformers: { before: ['./transformer.cjs'] } } }),
  ...['istanbul', 'v8'].map((provider) =>
    same(`Vitest, with coverage by ${provider},`, `vitest run --coverage --coverage.provider=${provider}`, undefined, {
      on: BOTH,
      options: BUNDLER,
    }),
  ),
  {
    // Without Tenon, Vite leaves standard decorators as they are, so there is nothing to compare with.
    name: 'Vitest counts nothing as uncovered in a member with a standard decorator',
    on: BOTH,
    async run(project) {
      project.write({
        'package.json': { name: 'app', type: 'module' },
        'tsconfig.json': { compilerOptions: { ...BUNDLER, target: 'es2022', types: [] }, include: ['src'] },
        'vitest.config.mjs': "import tenon from '@tenon/compiler/vite';\nexport default { plugins: [tenon()] };",
        'src/marked.ts': MARKED,
        'marked.test.js': "import { Marked } from './src/marked';\ntest('runs', () => new Marked().method());",
      });
      for (const provider of ['istanbul', 'v8']) {
        await project.run(
          `vitest run --globals --coverage --coverage.provider=${provider} --coverage.reporter=json-summary`,
        );
        const { statements, functions } = JSON.parse(project.read('coverage/coverage-summary.json')).total;
        assert.deepEqual([statements.pct, functions.pct], [100, 100], provider);
      }
    },
  },
  same('Vitest with inline projects', 'vitest run', undefined, { on: BOTH, options: BUNDLER, env: { INLINE: '1' } }),
  same('A worker under Vite', ['vite build', 'node dist/worker.mjs'], undefined, { options: BUNDLER }),
  same('esbuild', 'node esbuild.mjs', undefined, { options: BUNDLER }),
  same('Rollup with a virtual module', 'node rollup.mjs', undefined, { options: BUNDLER }),
  ...['plain', 'transformer', 'transpileOnly'].map((loaders) =>
    same(`webpack, with a type error and ts-loader (${loaders}),`, `node webpack.cjs ${loaders}`, undefined, {
      options: BUNDLER,
      prepare: addTypeError,
    }),
  ),
  {
    name: "jest's option typeCheck reports what ts-jest does, under a warm cache too",
    async run(project) {
      setUp(project, { rootDir: '.' });
      writeJestConfigs(project, {}, { typeCheck: true });
      await project.run('jest -i -c tenon.json');
      project.edit('src/types.ts', (text) => text.replace('Low = 4', 'Lowest = 4'));
      const errors = async (config) => (await project.output(`jest -i -c ${config}.json`)).match(/TS\d+: .*/g);
      const expected = await errors('plain');
      assert.match(String(expected), /TS2339/);
      assert.deepEqual(await errors('tenon'), expected);
    },
  },
  {
    name: "tenon build reports the errors of the project's own tsc, in watch mode too",
    on: BOTH,
    async run(project) {
      const compilerOptions = { module: 'nodenext', types: [], outDir: 'dist', skipLibCheck: true };
      project.write({ ...DISPUTED, 'package.json': { name: 'app' }, 'tsconfig.json': { compilerOptions } });
      const errors = (output) => output.match(/.*error TS\d+.*/g);
      const expected = errors(await project.output('tsc --noEmit'));
      assert.match(String(expected), /error TS/);
      assert.deepEqual(errors(await project.output('tenon build')), expected);
      const watching = project.start('tenon build --watch');
      await project.until(() => watching.output, 'Watching');
      assert.deepEqual(errors(watching.output), expected);
    },
  },
  {
    name: 'tsc -b keeps the metadata that tenon build wrote',
    on: BOTH,
    async run(project) {
      setUp(project, { module: 'node20', composite: true });
      assert.deepEqual((await observe(project, ['tenon build -b', 'tsc -b', BUILT])).compiled, ['true']);
    },
  },
];

module.exports = cases.map((each) => ({ on: ['judge'], ...each }));
