// One app under every tool. `npm test` runs the cases that are marked `ci`, and `npm run test:toolchains` runs all.
// `on` lists the installations of run.mjs that a case runs in, by their version of TypeScript.
const assert = require('node:assert/strict');
const { mkdirSync, readFileSync, symlinkSync } = require('node:fs');
const { join } = require('node:path');

const LINE = ': 1 user, 0 orders, EUR, inaccessible-property';
const [NOON, MIDNIGHT] = [`noon${LINE}`, `midnight${LINE}`];
const services = readFileSync(join(__dirname, 'fixtures/app/src/services.ts'), 'utf8');
const THROWN_AT = `services.ts:${services.split('\n').findIndex((line) => line.includes('throw ')) + 1}:`;

const LEGACY = { experimentalDecorators: true };
const BUNDLER = { module: 'preserve', moduleResolution: 'bundler' };
const ES_JEST = { NODE_OPTIONS: '--experimental-vm-modules' };

const has = (output, text) => assert.ok(output.includes(text), `Expected "${text}" in:\n${output}`);
const node = (file) => `node --enable-source-maps dist/${file}`;

function tsconfig(options, rest) {
  const base = {
    target: 'es2022',
    lib: ['es2022'],
    module: 'nodenext',
    types: ['node'],
    strict: true,
    skipLibCheck: true,
  };
  return {
    compilerOptions: { ...base, rootDir: 'src', outDir: 'dist', sourceMap: true, ...options },
    include: ['src'],
    ...rest,
  };
}

function setUp(project, { type = 'commonjs', options, jest, prepare }) {
  project.copy('app');
  project.copy('configs');
  project.write({ 'package.json': { name: 'app', type }, 'tsconfig.json': tsconfig(options) });
  project.edit('jest.config.json', (text) =>
    JSON.stringify({ ...JSON.parse(text), cacheDirectory: '.cache', watchman: false, ...jest }),
  );
  return prepare?.(project);
}

/** The last command prints the app's line, and a stack trace that has to point at the TypeScript. */
function app(name, commands, settings = {}) {
  const { env, thrownAt = THROWN_AT } = settings;
  async function run(project) {
    await setUp(project, settings);
    for (const command of commands.slice(0, -1)) await project.run(command, { env });
    const output = await project.output(commands.at(-1), { env });
    has(output, NOON);
    has(output, thrownAt);
  }
  return { name, ...settings, run };
}

const chooseNight = (project) => project.edit('src/choice.ts', (text) => text.replace('= DayClock', '= NightClock'));

/** A type changes in a file that the tool never loads. `result` runs what it built, if it does not run the app itself. */
function watch(name, command, result, settings = {}) {
  async function run(project) {
    await setUp(project, settings);
    const started = project.start(command, settings);
    const read = () => (result ? project.output(node(result)) : started.output);
    await project.until(read, NOON);
    if (settings.ready) await project.until(() => started.output, settings.ready);
    chooseNight(project);
    await project.until(read, MIDNIGHT);
  }
  return { name: `${name} sees a type change in another file`, ...settings, run };
}

const withoutTsJest = { transform: { '\\.ts$': ['@tenon/compiler/jest', { tsJest: false }] } };
const asModules = { extensionsToTreatAsEsm: ['.ts'] };
const rule = (loader, options) => ({ RULE: JSON.stringify({ loader, options }) });
const ALL = [5, 6, 7];

const tools = [
  app('tenon build, CommonJS, legacy decorators', ['tenon build', node('main.js')], {
    on: ALL,
    options: { ...LEGACY, emitDecoratorMetadata: true },
  }),
  app('tenon build, ES modules, verbatimModuleSyntax', ['tenon build', node('main.js')], {
    on: ALL,
    type: 'module',
    options: { verbatimModuleSyntax: true },
  }),
  app('tenon build, ES2017, which has no class fields', ['tenon build', node('main.js')], {
    options: { target: 'es2017' },
  }),
  app('tenon run, CommonJS', ['tenon run src/main.ts'], { on: ALL }),
  app('tenon run, ES modules, legacy decorators', ['tenon run src/main.ts'], { type: 'module', options: LEGACY }),
  app('node --import, ES modules', ['node --import @tenon/compiler/register src/main.ts'], {
    on: ALL,
    type: 'module',
  }),
  app('node --require, CommonJS', ['node --require @tenon/compiler/register src/main.ts'], { options: LEGACY }),
  app('node --test', ['node --import @tenon/compiler/register --test test/app.test.ts'], {
    prepare: (project) => project.edit('test/app.test.ts', (text) => `import { test } from 'node:test';\n${text}`),
  }),
  ...['commonjs', 'module'].map((type) =>
    app(`mocha, ${type}`, ['mocha --ui tdd --import=@tenon/compiler/register test/app.test.ts'], { type }),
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
  app('jest, through ts-jest where that is installed', ['jest'], { on: ALL }),
  app('jest with ts-jest, legacy decorators, coverage', ['jest --coverage'], {
    options: { ...LEGACY, isolatedModules: true },
  }),
  app('jest with ts-jest, ES modules', ['jest'], { on: [5, 6], type: 'module', jest: asModules, env: ES_JEST }),
  app('jest alone, ES modules', ['jest'], { type: 'module', jest: { ...asModules, ...withoutTsJest }, env: ES_JEST }),
  app('vitest', ['vitest run'], { on: ALL, ci: true, type: 'module', options: BUNDLER }),
  app('vitest, legacy decorators', ['vitest run'], { on: [5, 6], type: 'module', options: { ...BUNDLER, ...LEGACY } }),
  app('vite, minified', ['vite build', node('main.mjs')], {
    on: ALL,
    type: 'module',
    options: { ...BUNDLER, target: 'esnext' },
  }),
  app('vite, legacy decorators', ['vite build', node('main.mjs')], {
    type: 'module',
    options: { ...BUNDLER, ...LEGACY },
  }),
  app('rollup', ['rollup -c', node('main.mjs')], { on: ALL, ci: true, type: 'module' }),
  app('rollup with @rollup/plugin-typescript', ['rollup -c', node('main.mjs')], {
    type: 'module',
    prepare: (project) =>
      project.edit(
        'rollup.config.mjs',
        (text) =>
          `import typescript from '@rollup/plugin-typescript';\n${text.replace('tenon()', 'tenon(), typescript()')}`,
      ),
  }),
  app('esbuild, minified', ['node esbuild.mjs', node('main.cjs')], { on: ALL, ci: true }),
  app('esbuild, legacy decorators', ['node esbuild.mjs', node('main.cjs')], { options: { ...BUNDLER, ...LEGACY } }),
  app('webpack alone', ['node webpack.cjs', node('main.cjs')], { on: ALL, ci: true }),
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
    ci: true,
    async run(project) {
      project.copy('uncompiled', 'src');
      project.write({ 'package.json': {}, 'tsconfig.json': tsconfig({ ...LEGACY, emitDecoratorMetadata: true }) });
      await project.run('tsc');
      assert.equal(await project.run(node('main.js')), `${NOON}\n`);
    },
  },
  {
    name: 'plain JavaScript with dependency lists',
    ci: true,
    async run(project) {
      project.copy('uncompiled');
      project.write({ 'package.json': { type: 'module' } });
      assert.equal(await project.run('node main.js'), `${NOON}\n`);
    },
  },
];

const commitAll = async (project) => {
  project.write({ '.gitignore': '.cache\n' });
  for (const command of ['init', 'add .', '-c user.name=test -c user.email=test@example.com commit -m app'])
    await project.run(`git ${command}`);
};

const changes = [
  watch('tenon build --watch', 'tenon build --watch', 'main.js', { ready: 'Watching' }),
  watch('tenon run --watch', 'tenon run --watch src/main.ts'),
  watch("vite's dev server", 'node vite-dev.mjs', undefined, { on: [5, 6], ci: true, type: 'module' }),
  watch('vite build --watch', 'vite build --watch', 'main.mjs', { on: [5, 6], type: 'module' }),
  watch('vitest', 'vitest watch', undefined, { on: [5, 6], type: 'module', ready: 'Watching for file changes' }),
  watch('jest --watchAll', 'jest --watchAll', undefined, { ready: 'Ran all' }),
  watch('rollup --watch', 'rollup -c --watch', 'main.mjs', { type: 'module' }),
  watch("esbuild's watch()", 'node esbuild.mjs --watch', 'main.cjs'),
  watch('webpack --watch', 'node webpack.cjs --watch', 'main.cjs'),
  {
    name: 'jest --watch picks the tests that a changed type bears on',
    on: [5, 6],
    async run(project) {
      await setUp(project, { prepare: commitAll });
      const started = project.start('jest --watch');
      await project.until(() => started.output, 'No tests found');
      chooseNight(project);
      await project.until(() => started.output, MIDNIGHT);
    },
  },
  ...[undefined, withoutTsJest].map((jest) => ({
    name: `jest ${jest ? 'alone' : 'with ts-jest'} injects the new type when an alias changes under a warm cache`,
    ci: Boolean(jest),
    async run(project) {
      setUp(project, { jest });
      const output = await project.output('jest');
      for (const text of [NOON, THROWN_AT]) has(output, text);
      chooseNight(project);
      has(await project.output('jest'), MIDNIGHT);
    },
  })),
];

/** The forms that files take on people's machines. */
function untidy(project) {
  const base = JSON.stringify(
    tsconfig({ rootDir: '../src', outDir: '../dist', paths: { '~/*': ['../src/*'] } }).compilerOptions,
  );
  project.write({
    'config/base.json': `{ "compilerOptions": ${base} }`,
    'tsconfig.json': `\uFEFF// The app.\r\n{\r\n  "extends": "./config/base.json", /* shared */\r\n  "include": ["src",],\r\n}`,
  });
  project.edit(
    'src/services.ts',
    (text) => `\uFEFF${text.replace('./types.js', '~/types.js').replaceAll('\n', '\r\n')}`,
  );
  project.edit('src/app.ts', (text) => text.replaceAll('\n', '\r\n'));
}

/** The app's types and services in files of every kind. */
function mixed(project) {
  const take = (name) => readFileSync(join(project.dir, 'src', name), 'utf8');
  project.write({
    'src/clocks.cts': take('clocks.ts'),
    'src/clocks.ts': `export type { DayClock, NightClock } from './clocks.cjs';`,
    'src/open.mts': take('app.ts').replace('./services.js', './view/services.js'),
    'src/app.ts': `export { open } from './open.mjs';`,
    'src/view/services.tsx': `${services.replace('./types.js', '../types.js')}
      const h = (tag: unknown) => tag;
      declare global { namespace JSX { interface IntrinsicElements { p: object } } }
      export const view = <p />;`,
  });
}

const HOSTS = {
  'tenon build': ['tenon build', node('main.js')],
  'tenon run': ['tenon run src/main.ts'],
  jest: ['jest'],
  vitest: ['vitest run'],
  esbuild: ['node esbuild.mjs', node('main.cjs')],
  rollup: ['rollup -c', node('main.mjs')],
  webpack: ['node webpack.cjs', node('main.cjs')],
};

const projects = Object.entries(HOSTS).flatMap(([tool, commands]) => [
  app(`${tool} with paths, extends, comments, byte-order marks and CRLF`, commands, { prepare: untidy }),
  ...(['jest', 'webpack'].includes(tool)
    ? []
    : [
        app(`${tool} with .tsx, .mts and .cts`, commands, {
          type: 'module',
          options: { jsx: 'react', jsxFactory: 'h', isolatedModules: true },
          prepare: mixed,
          thrownAt: THROWN_AT.replace('.ts', '.tsx'),
        }),
      ]),
]);

const MAIL = 'bye\nshop: hello 1 bye\n';

function libraryAndUser(project, options) {
  project.copy('library', 'mail');
  project.copy('library-user.ts', 'app/src/main.ts');
  project.copy('configs', 'app');
  project.write({
    'mail/tsconfig.json': tsconfig({ declaration: true, ...options }),
    'app/package.json': { name: 'app', type: 'module' },
    'app/tsconfig.json': tsconfig(),
  });
  mkdirSync(join(project.dir, 'app/node_modules/@acme'), { recursive: true });
}

function linkLibrary(project) {
  symlinkSync('../../../mail', join(project.dir, 'app/node_modules/@acme/mail'));
}

const inApp = { cwd: 'app' };

const libraries = [
  {
    name: 'a packed library has the same keys on both sides',
    on: ALL,
    ci: true,
    async run(project) {
      libraryAndUser(project);
      await project.run('tenon build', { cwd: 'mail' });
      await project.run('npm pack --pack-destination ..', { cwd: 'mail' });
      mkdirSync(join(project.dir, 'app/node_modules/@acme/mail'));
      await project.run('tar -xzf acme-mail-1.0.0.tgz --strip-components=1 -C app/node_modules/@acme/mail');
      await project.run('tenon build', inApp);
      assert.equal(await project.run(node('main.js'), inApp), MAIL);

      project.edit('app/node_modules/@acme/mail/dist/mailer.js', (text) => text.replaceAll('$tenon:1', '$tenon:2'));
      assert.match(
        await project.output(node('main.js'), inApp),
        /unsupported-metadata: .* format 2, and this release reads format 1/,
      );
    },
  },
  {
    name: 'a built workspace behind a symlink, as a project reference',
    on: ALL,
    async run(project) {
      libraryAndUser(project, { composite: true });
      linkLibrary(project);
      project.write({ 'app/tsconfig.json': tsconfig({}, { references: [{ path: '../mail' }] }) });
      await project.run('tenon build', inApp);
      assert.equal(await project.run(node('main.js'), inApp), MAIL);
      assert.equal(await project.run('tenon run src/main.ts', inApp), MAIL);
    },
  },
  {
    name: 'a built workspace behind a symlink, with no reference',
    async run(project) {
      libraryAndUser(project);
      linkLibrary(project);
      await project.run('tenon build', { cwd: 'mail' });
      assert.equal(await project.run('tenon run src/main.ts', inApp), MAIL);
    },
  },
  {
    name: 'a workspace that exports its TypeScript source',
    async run(project) {
      libraryAndUser(project);
      linkLibrary(project);
      project.edit('mail/package.json', (text) => text.replaceAll(/dist\/(\w+)\.js/g, 'src/$1.ts'));
      assert.equal(await project.run('tenon run src/main.ts', inApp), MAIL);
      await project.run('node esbuild.mjs', inApp);
      assert.equal(await project.run(node('main.cjs'), inApp), MAIL);
    },
  },
];

exports.cases = [...tools, ...changes, ...projects, ...libraries];
