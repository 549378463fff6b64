// npm run test:runtimes: runs one app of @tenon/fetch on Node, Bun and workerd, on loopback.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { installPackages } from '../../../scripts/lib/install.mjs';
import { runOrExit } from '../../../scripts/lib/process.mjs';

const here = import.meta.dirname;
const bin = (name) => join(here, 'node_modules/.bin', name);

await installPackages();
if (!existsSync(bin('workerd'))) await runOrExit('npm', ['ci', '--no-audit', '--no-fund'], { cwd: here, quiet: true });
await runOrExit('node', ['scripts/build.mjs', '--no-types', 'core', 'fetch'], { quiet: true });

const dir = mkdtempSync(join(tmpdir(), 'tenon-runtimes-'));
process.on('exit', () => rmSync(dir, { recursive: true, force: true }));
const { buildSync } = await import('esbuild');
buildSync({ entryPoints: [join(here, 'app.mjs')], bundle: true, format: 'esm', outfile: join(dir, 'app.js') });

const workerdConfig = (port) => `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [(name = "app", worker = (
    modules = [(name = "app.js", esModule = embed "app.js")],
    compatibilityDate = "2026-01-01",
    compatibilityFlags = ["nodejs_compat", "enable_request_signal"],
  ))],
  sockets = [(name = "http", address = "127.0.0.1:${port}", http = (), service = "app")],
);`;

/** Each gives the command that serves the app on a port. */
const RUNTIMES = {
  Node: (port) => [
    process.execPath,
    '--input-type=module',
    '--eval',
    `import { serve } from '@hono/node-server'; import app from './app.mjs';
     serve({ ...app, hostname: '127.0.0.1', port: ${port} });`,
  ],
  Bun: (port) => [
    bin('bun'),
    '--eval',
    `import app from './app.mjs'; Bun.serve({ ...app, hostname: '127.0.0.1', port: ${port} });`,
  ],
  workerd(port) {
    writeFileSync(join(dir, 'config.capnp'), workerdConfig(port));
    return [bin('workerd'), 'serve', join(dir, 'config.capnp')];
  },
};

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function until(read) {
  for (let tries = 0; tries < 500; tries++, await sleep(20)) {
    const value = await read().catch(() => undefined);
    if (value) return value;
  }
  assert.fail(`This never held: ${read}`);
}

for (const [runtime, commandFor] of Object.entries(RUNTIMES)) {
  describe(runtime, () => {
    let port;
    let server;
    let lastId = 0;
    const get = (path, id = '') => fetch(`http://127.0.0.1:${port}${path}`, { headers: { 'x-id': id } });
    const logOf = async (id) => (await get(`/log/${id}`)).json();
    const endOf = (id) => until(() => logOf(id).then((log) => /disposed/.test(log) && log.join(', ')));

    before(async () => {
      port = await freePort();
      const [command, ...args] = commandFor(port);
      server = spawn(command, args, { cwd: here, stdio: ['ignore', 'ignore', 'inherit'] });
      await until(() => get('/log/none'));
    });
    after(() => server.kill('SIGKILL'));

    function dial(path, id) {
      const socket = connect(port, '127.0.0.1');
      socket.write(`GET ${path} HTTP/1.1\r\nHost: test\r\nX-Id: ${id}\r\n\r\n`);
      return socket;
    }

    for (const way of ['plain', 'hono']) {
      const scenario = (name, check) => test(`${way}: ${name}`, () => check(`${++lastId}`));

      scenario('concurrent requests each have their own ambient scope', async (id) => {
        const ids = Array.from({ length: 20 }, (_, n) => `${id}.${n}`);
        const replies = await Promise.all(ids.map(async (each) => (await get(`/${way}/json`, each)).json()));
        assert.deepEqual(
          replies,
          ids.map((each) => ({ id: each })),
        );
        for (const each of ids) assert.equal(await endOf(each), 'commit, disposed completed');
      });

      scenario('a whole body keeps its length and type', async (id) => {
        const { headers } = await get(`/${way}/text`, id);
        assert.equal(headers.get('content-length'), '4');
        assert.match(headers.get('content-type'), /^text\/plain/);
      });

      scenario('a handler that throws commits nothing', async (id) => {
        assert.equal((await get(`/${way}/fail`, id)).status, 500);
        assert.equal(await endOf(id), 'disposed failed');
      });

      scenario('the scope lives until a stream ends', async (id) => {
        const response = await get(`/${way}/stream`, id);
        await sleep(100);
        assert.deepEqual(await logOf(id), ['commit']);
        await get(`/release/${id}`);
        assert.equal(await response.text(), `start and ${id}`);
        assert.equal(await endOf(id), 'commit, disposed completed');
      });

      scenario('a client that leaves a stream aborts the request', async (id) => {
        const socket = dial(`/${way}/endless`, id);
        await once(socket, 'data');
        socket.destroy();
        assert.equal(await endOf(id), 'commit, disposed aborted');
      });

      scenario('a handler whose client has left goes on, and commits', async (id) => {
        const socket = dial(`/${way}/slow`, id);
        await until(() => logOf(id));
        socket.destroy();
        if (runtime === 'workerd') {
          // On its own, workerd notices that a client has left only when it writes to it.
          await sleep(100);
          await get(`/release/${id}`);
          return assert.match(await endOf(id), /^commit, disposed/);
        }
        assert.equal(await endOf(id), 'commit, disposed aborted');
      });

      scenario('background work keeps the scope, and not the response', async (id) => {
        assert.equal(await (await get(`/${way}/background`, id)).text(), 'accepted');
        await sleep(100);
        await get(`/release/${id}`);
        assert.equal(await endOf(id), 'commit, background, disposed completed');
      });
    }
  });
}
