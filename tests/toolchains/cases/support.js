// The app that the cases run, and what it has to print.
const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');

const LINE = ': 1 user, 0 orders, EUR, inaccessible-property';
const [NOON, MIDNIGHT] = [`noon${LINE}`, `midnight${LINE}`];
const services = readFileSync(join(__dirname, '../fixtures/app/src/services.ts'), 'utf8');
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
    assert.doesNotMatch(output, /DeprecationWarning/);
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

/** The same, between two runs of a tool that keeps a cache on disk. */
function cached(name, commands, settings = {}) {
  async function run(project) {
    await setUp(project, settings);
    const result = async () => {
      for (const command of commands.slice(0, -1)) await project.run(command, settings);
      return project.output(commands.at(-1), settings);
    };
    has(await result(), NOON);
    chooseNight(project);
    has(await result(), MIDNIGHT);
  }
  return { name: `${name} injects the new type when an alias changes under a warm cache`, ...settings, run };
}

const withoutTsJest = { transform: { '\\.ts$': ['@tenon/compiler/jest', { tsJest: false }] } };
const asModules = { extensionsToTreatAsEsm: ['.ts'] };
const rule = (loader, options) => ({ RULE: JSON.stringify({ loader, options }) });
const ALL = [5, 6, 7];

module.exports = {
  ALL,
  app,
  asModules,
  BUNDLER,
  cached,
  chooseNight,
  ES_JEST,
  has,
  LEGACY,
  MIDNIGHT,
  node,
  NOON,
  rule,
  services,
  setUp,
  THROWN_AT,
  tsconfig,
  watch,
  withoutTsJest,
};
