// npm run test:load -- [--requests N] [--concurrency N] [--seed N] [--only express4,express5,fastify,hono]
// Puts a SQLite bank under load on loopback, restarts it half way, and checks the books. Exits with 1 on a fault.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { Agent } from 'node:http';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { installPackages, installSqlite } from '../../scripts/lib/install.mjs';
import { runOrExit } from '../../scripts/lib/process.mjs';
import { readJson, root } from '../../scripts/lib/workspace.mjs';
import { ACCOUNTS, generator, plan, sendOne, sendPipelined } from './client.mjs';

const require = createRequire(import.meta.url);
/** The package that each server is built on. */
const SERVERS = { express4: 'express4', express5: 'express', fastify: 'fastify', hono: 'hono' };
const OPENING_BALANCE = 1000;
const PIPELINE_DEPTH = 4;
/** A run in which no request ends for this long has hung. */
const TIME_LIMIT = 2 * 60_000;

function readOptions() {
  const options = Object.fromEntries(
    ['requests', 'concurrency', 'seed', 'only'].map((name) => [name, { type: 'string' }]),
  );
  const { values } = parseArgs({ options });
  const whole = (name, fallback, least, most) => {
    const value = Number(values[name] ?? fallback);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new Error(`--${name} takes a whole number from ${least} to ${most}.`);
  };
  const names = values.only?.split(',') ?? Object.keys(SERVERS);
  if (!names.every((name) => Object.hasOwn(SERVERS, name)))
    throw new Error(`--only takes some of ${Object.keys(SERVERS)}.`);
  return {
    requests: whole('requests', 100_000, 2000, 500_000),
    concurrency: whole('concurrency', 200, 10, 500),
    seed: whole('seed', 1, 0, 2 ** 32 - 1),
    names,
  };
}

function openBank(file) {
  const db = require('better-sqlite3')(file);
  db.pragma('journal_mode = WAL');
  db.exec(`CREATE TABLE accounts (id INTEGER PRIMARY KEY, balance INTEGER);
           CREATE TABLE transfers (id INTEGER PRIMARY KEY, source INTEGER, target INTEGER, amount INTEGER)`);
  for (let id = 0; id < ACCOUNTS; id++) db.prepare('INSERT INTO accounts VALUES (?, ?)').run(id, OPENING_BALANCE);
  return db;
}

/** The server ends itself if this process goes first. */
async function startServer(name, file) {
  const env = { ...process.env, BANK_SERVER: SERVERS[name], BANK_FILE: file, NODE_ENV: 'production' };
  const child = fork(new URL('server.cjs', import.meta.url), { env });
  const server = { stopping: false };
  const exited = once(child, 'exit').then(([code, signal]) => {
    if (code !== 0 || !server.stopping) throw new Error(`The server ended with ${signal ?? `exit code ${code}`}.`);
  });
  [{ port: server.port }] = await once(child, 'message');
  server.stop = async () => {
    server.stopping = true;
    const counts = once(child, 'message');
    child.kill('SIGTERM');
    await exited;
    return (await counts)[0];
  };
  return server;
}

async function drive(name, file, { requests, concurrency, seed }) {
  const below = generator(seed);
  const agent = new Agent({ keepAlive: true });
  const seen = {
    acknowledged: [],
    refused: [],
    answered: 0,
    hungUp: 0,
    turnedAway: 0,
    unanswered: 0,
    wrong: 0,
    pipelined: 0,
  };
  let current = startServer(name, file);
  let firstStop;
  let sent = 0;
  let latency = 50;

  function record({ id, transfer, fails }, reply, aborted, server) {
    limit.refresh();
    if (fails) seen.refused.push(id);
    // Fastify answers 503 while it closes.
    if (!reply || (reply.status === 503 && server.stopping))
      return seen[aborted ? 'hungUp' : server.stopping ? 'turnedAway' : 'unanswered']++;
    seen.answered++;
    if (reply.status !== (fails ? 500 : 200) || reply.body.trim() !== `{"id":"${id}"}`) seen.wrong++;
    if (transfer && reply.status === 200) seen.acknowledged.push(id);
  }

  async function work() {
    for (let server = await current; sent < requests; server = await current) {
      if (!firstStop && sent >= requests / 2) {
        firstStop = server.stop();
        current = firstStop.then(() => startServer(name, file));
        continue;
      }
      const count = below(40) === 0 ? Math.min(PIPELINE_DEPTH, requests - sent) : 1;
      const plans = Array.from({ length: count }, () => plan(sent++, below, count > 1));
      // Spread over the time that a request takes now, so that aborts fall in every phase of it.
      const signal = below(6) === 0 ? AbortSignal.timeout(below(latency)) : undefined;
      const start = performance.now();
      const replies = await (count > 1
        ? sendPipelined(server.port, plans, signal)
        : sendOne(server.port, agent, plans[0], signal));
      if (!signal) latency += (performance.now() - start - latency) / 100;
      if (count > 1) seen.pipelined += count;
      plans.forEach((each, index) => record(each, replies[index], signal?.aborted, server));
    }
  }

  await Promise.all(Array.from({ length: concurrency }, work));
  agent.destroy();
  return { seen, servers: [await firstStop, await (await current).stop()] };
}

/** Each check is a sentence, and whether it holds. */
function judge({ seen, servers }, db) {
  const sum = (name) => servers.reduce((total, counts) => total + counts[name], 0);
  const one = (sql) => db.prepare(sql).pluck().get();
  const stored = new Set(db.prepare('SELECT id FROM transfers').pluck().all());
  const missing = seen.acknowledged.filter((id) => !stored.has(id)).length;
  const kept = seen.refused.filter((id) => stored.has(id)).length;
  const total = one('SELECT sum(balance) FROM accounts');
  const askew = one(`SELECT count(*) FROM accounts a WHERE balance != ${OPENING_BALANCE}
    + (SELECT total(amount) FROM transfers WHERE target = a.id) - (SELECT total(amount) FROM transfers WHERE source = a.id)`);
  const faults = servers.flatMap((counts) =>
    Object.entries(counts.faults).map(([kind, times]) => `${kind} (${times})`),
  );
  const outcomes = ['completed', 'failed', 'aborted'];

  return [
    [`${seen.answered} answered, ${seen.wrong} of them wrongly or for another request`, seen.wrong === 0],
    [
      `${seen.hungUp} hung up, ${seen.turnedAway} turned away by the restart, ${seen.unanswered} otherwise unanswered`,
      seen.unanswered === 0,
    ],
    [`faults seen by the services: ${faults.join(', ') || 'none'}`, faults.length === 0],
    [
      `${sum('arrived')} arrived, ${sum('opened')} scopes opened, ${sum('disposed')} disposed`,
      servers.every(({ arrived, opened, disposed }) => arrived === opened && opened === disposed),
    ],
    [`${seen.acknowledged.length} transfers acknowledged, ${missing} of them missing`, missing === 0],
    [`${seen.refused.length} transfers made to throw, ${kept} of them stored`, kept === 0],
    [
      `the balances add up to ${total} of ${ACCOUNTS * OPENING_BALANCE}; ${askew} differ from the ${stored.size} stored transfers`,
      total === ACCOUNTS * OPENING_BALANCE && askew === 0,
    ],
    [
      `the mix had ${outcomes.map((name) => `${sum(name)} ${name}`).join(', ')}, ${seen.pipelined} pipelined, and ${servers[0].inFlight} open at SIGTERM`,
      [...outcomes.map(sum), seen.pipelined, seen.acknowledged.length, servers[0].inFlight].every(Boolean),
    ],
  ];
}

let options;
try {
  options = readOptions();
} catch (error) {
  console.error(error.message);
  process.exit(2);
}
await installPackages();
if ((await installSqlite()) !== 0) process.exit(1);
await runOrExit('node', ['scripts/build.mjs', '--no-types', 'core', 'express', 'fastify', 'fetch']);

const dir = mkdtempSync(join(tmpdir(), 'tenon-load-'));
process.on('exit', () => rmSync(dir, { recursive: true, force: true }));
const limit = setTimeout(() => {
  console.error(`FAIL  No request has ended for ${TIME_LIMIT / 60_000} minutes.`);
  process.exit(1);
}, TIME_LIMIT).unref();

for (const name of options.names) {
  const { requests, concurrency, seed } = options;
  limit.refresh();
  const release = readJson(join(root, 'node_modules', SERVERS[name], 'package.json')).version;
  console.log(
    `${name} (${release}) on Node ${process.versions.node}: ${requests} requests, ${concurrency} at a time, seed ${seed}`,
  );
  const db = openBank(join(dir, `${name}.db`));
  const start = performance.now();
  const checks = judge(await drive(name, db.name, options), db);
  db.close();
  for (const [sentence, holds] of checks) console.log(`  ${holds ? 'ok  ' : 'FAIL'}  ${sentence}`);
  console.log(`  It took ${Math.round((performance.now() - start) / 1000)} s.\n`);
  if (checks.some(([, holds]) => !holds)) process.exitCode = 1;
}
