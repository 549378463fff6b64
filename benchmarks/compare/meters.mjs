// The ways to measure. Each `open` checks a program and gives `sample`, which takes one measurement, and `close`.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { gzipSync } from 'node:zlib';

const TIME_LIMIT = 60_000;
/** On a machine so busy that only processor time tells anything, a start can take far longer by the wall clock. */
const START_LIMITS = { wall: 10_000, cpu: 60_000 };

async function spawn(program, { strict, clock }, limit = TIME_LIMIT) {
  const child = fork(new URL('./worker.mjs', import.meta.url), [program, clock], {
    execArgv: ['--expose-gc', ...(strict ? ['--disallow-code-generation-from-strings'] : [])],
    env: { ...process.env, NODE_ENV: 'production' },
  });
  const exit = once(child, 'exit');
  const close = () => (child.kill('SIGKILL'), exit);
  const reply = async () => {
    const timer = setTimeout(close, limit);
    const died = exit.then(() => [{ error: child.killed ? `over ${limit / 1000} s` : 'crashed' }]);
    const [{ result, error }] = await Promise.race([once(child, 'message'), died]);
    clearTimeout(timer);
    if (error === undefined) return result;
    await close();
    throw new Error(error);
  };
  await reply();
  return { close, ask: (...message) => (child.send(message), reply()) };
}

const REQUEST = 'GET / HTTP/1.1\r\nHost: localhost\r\n\r\n';
const CONNECTIONS = 32;

/** On bare sockets, since a full client would take as much of the machine as the server does. */
export function sendRequests(port, count) {
  const client = () =>
    new Promise((resolve, reject) => {
      let response = '';
      const next = () => (count-- > 0 ? socket.write(REQUEST) : socket.end(resolve));
      const socket = connect({ port, host: '127.0.0.1', noDelay: true }, next).setEncoding('latin1');
      socket.setTimeout(TIME_LIMIT, () => socket.destroy(new Error('no response')));
      socket.on('error', reject).on('close', () => reject(new Error('the server hung up')));
      socket.on('data', (chunk) => {
        response += chunk;
        if (!'HTTP/1.1 200'.startsWith(response.slice(0, 12))) socket.destroy(new Error(response.split('\r')[0]));
        if (!response.endsWith('{"ok":true}')) return;
        response = '';
        next();
      });
    });
  return Promise.all(Array.from({ length: CONNECTIONS }, client));
}

/** Each sample is a start, in a new process. */
const starting = (pick) => (program, options) => ({
  async sample() {
    const { ask, close } = await spawn(program, options, START_LIMITS[options.clock]);
    const result = { time: await ask('start'), peak: await ask('peak') };
    await ask('check', options.graph);
    await close();
    return pick(result);
  },
});

/** `rounds` is how many samples one process gives. */
export const METERS = {
  loop: {
    unit: 'ns',
    rounds: 5,
    async open(program, options) {
      const { ask, close } = await spawn(program, options);
      await ask('start');
      await ask('check', options.graph);
      await ask('settle');
      await ask('loop', 500);
      // The code that runs now is not the code that ran first.
      await ask('check', options.graph);
      return { sample: () => ask('loop', 40), close };
    },
  },

  start: { unit: 'ms', rounds: 3, open: starting(({ time }) => time) },
  peak: { unit: 'MB', rounds: 1, open: starting(({ peak }) => peak) },

  http: {
    unit: 'a second',
    rounds: 25,
    higherIsBetter: true,
    async open(program, options) {
      const { ask, close } = await spawn(program, options);
      const port = await ask('listen');
      const rate = async (count) => {
        const start = await ask('now');
        await sendRequests(port, count).catch((error) => close().then(() => Promise.reject(error)));
        return (count * 1000) / ((await ask('now')) - start);
      };
      await rate(15_000);
      await ask('checkHandled', options.graph);
      return { sample: () => rate(1000), close };
    },
  },

  size: {
    unit: 'kB',
    rounds: 1,
    isExact: true,
    async open(program) {
      const { buildSync } = await import('esbuild');
      const { outputFiles } = buildSync({
        entryPoints: [program],
        bundle: true,
        minify: true,
        format: 'esm',
        platform: 'browser',
        logLevel: 'silent',
        write: false,
      });
      return { sample: () => gzipSync(outputFiles[0].contents, { level: 9 }).length / 1000 };
    },
  },
};
