// npm run bench:requests [-- express fastify hono --launches N --rounds N]
// What a request scope costs, by the server's processor time for each request. All traffic is on loopback.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { parseArgs } from 'node:util';
import { sendRequests } from '../compare/meters.mjs';
import { figure, machine, summarise } from '../measuring.mjs';
import { installPeers, prepare } from '../prepare.mjs';

/** Each framework, and what is measured against it. */
const GROUPS = { express: ['tenon'], fastify: ['tenon', 'awilix'], hono: ['tenon'] };
const WARM_UP = 15_000;
const SAMPLE = 2_000;

async function start(name) {
  const child = fork(new URL('servers.mjs', import.meta.url), [name], {
    env: { ...process.env, NODE_ENV: 'production' },
  });
  const died = once(child, 'exit').then(() => Promise.reject(new Error(`The server ${name} ended.`)));
  const reply = async () => (await Promise.race([once(child, 'message'), died]))[0];
  const read = () => (child.send('read'), reply());
  const { port } = await reply();
  await sendRequests(port, WARM_UP);
  let last = await read();
  return {
    async sample() {
      await sendRequests(port, SAMPLE);
      const before = last;
      last = await read();
      if (!last.isRight || last.count - before.count !== SAMPLE) throw new Error(`${name} did not do the work.`);
      return (last.microseconds - before.microseconds) / SAMPLE;
    },
    stop: () => (child.disconnect(), died.catch(() => {})),
  };
}

/** The contenders take turns. Gives the microseconds of each, round by round. */
async function measure(names, launches, rounds) {
  const times = names.map(() => []);
  for (let launch = 0; launch < launches; launch++) {
    const servers = [];
    for (const name of names) servers.push(await start(name));
    for (let round = 0; round < rounds; round++) {
      for (const [index, server] of servers.entries()) times[index].push(await server.sample());
    }
    for (const server of servers) await server.stop();
  }
  return times;
}

const options = { launches: { type: 'string', default: '3' }, rounds: { type: 'string', default: '12' } };
const { values, positionals } = parseArgs({ allowPositionals: true, options });
const [launches, rounds] = [values.launches, values.rounds].map(Number);
const isCount = (value) => Number.isInteger(value) && value > 0 && value <= 100;
if (!isCount(launches) || !isCount(rounds) || !positionals.every((name) => Object.hasOwn(GROUPS, name))) {
  console.error(`Name some of ${Object.keys(GROUPS).join(', ')}. --launches and --rounds take a number from 1 to 100.`);
  process.exit(2);
}
await installPeers();
await prepare('core', 'express', 'fastify', 'fetch', '--no-types');

console.log(`${machine()}. Medians, with the quartiles of the share of the bare server's speed.`);
for (const bare of positionals.length ? positionals : Object.keys(GROUPS)) {
  const names = [bare, ...GROUPS[bare].map((container) => `${bare}+${container}`)];
  const times = await measure(names, launches, rounds);
  for (const [index, name] of names.entries()) {
    const { low, median, high } = summarise(times[index].map((time, round) => times[0][round] / time));
    const share = index ? `${figure(median, 2).padStart(7)} (${figure(low, 2)} to ${figure(high, 2)})` : '';
    console.log(`  ${name.padEnd(16)}${figure(summarise(times[index]).median).padStart(7)} µs${share}`);
  }
}
