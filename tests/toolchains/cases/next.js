// examples/next, in development and in production.
const assert = require('node:assert/strict');
const { cpSync } = require('node:fs');
const { join } = require('node:path');
const { has } = require('./support');

const on = ['next'];

function setUp(project) {
  const filter = (path) => !/[\\/]next[\\/](node_modules|\.next)$/.test(path);
  cpSync(join(__dirname, '../../../examples/next'), project.dir, { recursive: true, filter });
}

/** Starts a server on loopback, and gives a function that sends it a request. */
async function serve(project, command) {
  const started = project.start(`${command} --hostname 127.0.0.1 --port 0`);
  await project.until(() => started.output, 'Ready in');
  const [origin] = /http:\/\/127\.0\.0\.1:\d+/.exec(started.output);
  return async (path, options) => (await fetch(origin + path, options)).text();
}

async function assertShared(request) {
  has(await request('/'), 'Nobody has signed yet');
  await request('/api/entries', { method: 'POST', body: JSON.stringify({ name: 'Ada' }) });
  has(await request('/'), 'Hello, Ada');
  assert.deepEqual(JSON.parse(await request('/api/entries')), ['Hello, Ada']);
}

/** The alias is in a file that no bundler loads. */
const chooseFormal = (project) =>
  project.edit('src/server/tone.ts', (text) => text.replace('= greetings.Casual', '= greetings.Formal'));

async function greetingFor(request, name) {
  await request('/api/entries', { method: 'POST', body: JSON.stringify({ name }) });
  return request('/api/entries');
}

function production(name, flags, prepare) {
  async function run(project) {
    setUp(project);
    await prepare?.(project);
    await project.run(`next build${flags}`);
    await assertShared(await serve(project, 'next start'));
  }
  return { name, on, run };
}

module.exports = [
  production('next build and next start share one container between a page and a route handler', ''),
  production('next build --webpack, with the plugin', ' --webpack', (project) =>
    project.copy('next-webpack.config.mjs', 'next.config.mjs'),
  ),
  {
    name: 'next dev shares one container, and sees a type change in another file',
    on,
    async run(project) {
      setUp(project);
      const request = await serve(project, 'next dev');
      await assertShared(request);
      chooseFormal(project);
      await project.until(() => greetingFor(request, 'Bo'), 'Good day, Bo');
      await project.until(async () => (await greetingFor(request, 'Cy'), request('/')), 'Good day, Cy');
      has(await request('/api/entries'), 'Good day, Cy');
    },
  },
  {
    name: 'next build, set up by tenon init, injects the new type when an alias changes under a warm cache',
    on,
    async run(project) {
      setUp(project);
      project.write({
        'next.config.mjs':
          'export default { experimental: { agentUpgrade: false, turbopackFileSystemCacheForBuild: true } };\n',
      });
      await project.run('tenon init');
      has(await project.run('tenon check src/server/services.ts'), 'No faults');
      await project.run('next build');
      chooseFormal(project);
      await project.run('next build');
      has(await greetingFor(await serve(project, 'next start'), 'Bo'), 'Good day, Bo');
    },
  },
];
