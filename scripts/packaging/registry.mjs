// Verdaccio on loopback. It has no uplink, so it neither asks nor tells any other registry anything.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { outsideEnvironment } from '../lib/environment.js';
import { installNode, ownNode } from '../lib/tools.mjs';
import { folder, tools } from './support.mjs';

const SERVE = `
  const server = await require('verdaccio').runServer(process.argv[1]);
  server.listen(0, '127.0.0.1', () => process.send(server.address().port));
  process.on('disconnect', () => process.exit());`;

/** Starts an empty registry. `npmrc` logs a new user in to it. */
export async function startRegistry() {
  const config = join(folder('registry').dir, 'config.yaml');
  const settings = {
    storage: './storage',
    auth: { htpasswd: { file: './htpasswd' } },
    packages: { '@tenon/*': { access: '$all', publish: '$authenticated', unpublish: '$authenticated' } },
    web: { enable: false },
    log: { type: 'stdout', level: 'fatal' },
  };
  writeFileSync(config, JSON.stringify(settings));
  // Verdaccio needs Node 22 or later.
  const node = join(await installNode(ownNode >= 22 ? ownNode : 24), 'node');
  const server = spawn(node, ['-e', `(async () => {${SERVE}})()`, config], {
    cwd: tools,
    env: outsideEnvironment(),
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  const ended = once(server, 'exit');
  const [port] = await Promise.race([once(server, 'message'), ended.then(() => [])]);
  if (!port) throw new Error('Verdaccio did not start.');

  const url = `http://127.0.0.1:${port}/`;
  const response = await fetch(`${url}-/user/org.couchdb.user:publisher`, {
    method: 'PUT',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ name: 'publisher', password: randomUUID() }),
  });
  const { token } = await response.json();
  return { url, npmrc: `${url.slice('http:'.length)}:_authToken=${token}\n`, stop: () => (server.kill(), ended) };
}
