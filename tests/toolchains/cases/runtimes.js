// Bun, Deno and Cloudflare's workerd.
const assert = require('node:assert/strict');
const { app, BUNDLER, cached, chooseNight, has, LEGACY, MIDNIGHT, node, NOON, setUp, watch } = require('./support');

const on = ['runtimes'];
const esm = { on, type: 'module', options: BUNDLER };
const legacy = { ...esm, options: { ...BUNDLER, ...LEGACY, emitDecoratorMetadata: true } };

const script = (command) => (project) =>
  project.edit('package.json', (text) => JSON.stringify({ ...JSON.parse(text), scripts: { start: command } }));
const withBunfig = (project) => project.copy('bunfig.toml', 'bunfig.toml');

const bun = [
  app('bun run, set up by tenon init', ['tenon init', 'bun run start'], { ...esm, prepare: script('bun src/main.ts') }),
  app('bun test, set up by tenon init', ['tenon init', 'bun run start'], { ...esm, prepare: script('bun test') }),
  app('bun run, legacy decorators', ['bun src/main.ts'], { ...legacy, prepare: withBunfig }),
  app('bun run, in a CommonJS package', ['bun src/main.ts'], { on, prepare: withBunfig }),
  app("bun with Node's loader", ['bun --preload @tenon/compiler/register src/main.ts'], esm),
  cached('bun run', ['bun src/main.ts'], { ...esm, prepare: withBunfig }),
  {
    name: 'bun --watch runs the program once for each change, to a file or to a type',
    on,
    async run(project) {
      await setUp(project, { ...esm, prepare: withBunfig });
      const started = project.start('bun --watch src/main.ts');
      await project.until(() => started.output, 'closed on purpose');
      project.edit('src/app.ts', (text) => text.replace('noon', 'dawn'));
      await project.until(() => started.output, 'dawn: 1 user');
      assert.equal(started.output.split(NOON).length, 2);
      chooseNight(project);
      await project.until(() => started.output, MIDNIGHT);
    },
  },
  watch('bun --hot', 'bun --hot src/main.ts', undefined, { ...esm, prepare: withBunfig }),
  watch('bun test --watch', 'bun test --watch', undefined, { ...esm, prepare: withBunfig }),
  app('Bun.build, minified', ['bun bun-build.mjs', node('main.js')], esm),
  app('esbuild, run by Bun', ['bun esbuild.mjs', node('main.cjs')], { on }),
];

const DENO = '--allow-all --preload npm:@tenon/compiler/register';
const asDenoTest = (project) =>
  project.edit('test/app.test.ts', (text) => `import { test } from 'node:test';\n${text}`);

/** Deno finds only the packages that are declared. */
function forDeno(settings) {
  const dependencies = { '@tenon/core': '*', '@tenon/decorators': '*', '@tenon/compiler': '*' };
  function prepare(project) {
    project.edit('package.json', (text) => JSON.stringify({ ...JSON.parse(text), dependencies }));
    return settings.prepare?.(project);
  }
  // It reads no source map from a hook, so a stack trace has the lines of the JavaScript.
  return { ...settings, prepare, thrownAt: 'services.' };
}

const deno = [
  app('deno run', [`deno run ${DENO} src/main.ts`], forDeno(esm)),
  app(
    'deno run, legacy decorators, set up by tenon init',
    ['tenon init', 'npm run start'],
    forDeno({ ...legacy, prepare: script('deno run --allow-all src/main.ts') }),
  ),
  app(
    'deno test',
    [`deno test --no-check --sloppy-imports ${DENO} test/app.test.ts`],
    forDeno({ ...esm, prepare: asDenoTest }),
  ),
  cached('deno run', [`deno run ${DENO} src/main.ts`], forDeno(esm)),
  app(
    'deno on the output of tenon build',
    ['tenon build', 'deno run --allow-read --allow-env dist/main.js'],
    forDeno({ on, type: 'module' }),
  ),
];

async function setUpWorker(project) {
  await setUp(project, { ...esm, options: { ...BUNDLER, types: ['@cloudflare/workers-types'] } });
  project.copy('worker');
}

/** `workerd test` calls the worker's `test` handler, which sends it two requests at once. It opens no port. */
function worker(name, { date, flags, supplies }, expected) {
  async function run(project) {
    await setUpWorker(project);
    if (!supplies) project.edit('src/worker.ts', (text) => text.replaceAll(/.*AsyncLocalStorage.*\n/g, ''));
    const settings = `compatibilityDate = "${date}", compatibilityFlags = ${JSON.stringify(flags)}`;
    project.edit('worker.capnp', (text) => text.replace('COMPATIBILITY', settings));
    await project.run('node bundle-worker.mjs');
    has(await project.output('workerd test worker.capnp'), expected);
  }
  return { name: `workerd with ${name}`, on, run };
}

const APART = 'Hello, Ada: same visit; Hello, Bo: same visit';
const ALS = { date: '2025-01-01', flags: ['nodejs_als'] };

const workerd = [
  worker('nodejs_compat keeps the scope across an await', { ...ALS, flags: ['nodejs_compat'] }, APART),
  worker('nodejs_als keeps the scope across an await, once it is given the class', { ...ALS, supplies: true }, APART),
  worker('nodejs_als alone says how to give it the class', ALS, 'Object.assign(globalThis, { AsyncLocalStorage })'),
  {
    name: 'tenon check loads the root of a worker',
    on,
    async run(project) {
      await setUpWorker(project);
      has(await project.run('tenon check src/container.ts'), 'No faults');
      project.edit('src/container.ts', (text) => text.replace(/.*register<Greeting>.*\n/, ''));
      assert.match(await project.output('tenon check src/container.ts'), /nothing is registered for Greeting/);
    },
  },
];

module.exports = [...bun, ...deno, ...workerd];
