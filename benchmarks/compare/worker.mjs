// The process of one contender. It answers each message with the result of the command that the message names.
import { once } from 'node:events';
import { pathToFileURL } from 'node:url';
import { clockOf, heapAfterGc } from '../measuring.mjs';
import { checkResults } from './graphs.mjs';

const [program, clock] = process.argv.slice(2);
const load = () => import(pathToFileURL(program));
const now = clockOf(clock);

const BATCH = 1024;
const AWAITED_BATCH = 32;
// Results have to escape, or the engine removes the allocations. A large ring would time the garbage collector.
const RING = 16;
const ring = new Array(RING).fill(null);
let operation;
/** What the program does besides. The engine has optimised that too before anything is timed. */
let others;
let handled;

function batch(run) {
  for (let i = 0; i < BATCH; i++) ring[i % RING] = run();
}

async function awaitedBatch(run) {
  for (let i = 0; i < AWAITED_BATCH; i++) ring[i % RING] = await run();
}

async function check(graph) {
  checkResults(graph, graph.at(-1).name, [await operation(), await operation()]);
}

const commands = {
  check,

  /** The time to load the program and get its first result. */
  async start() {
    const start = now();
    ({ operation, others = [] } = await load());
    await operation();
    return now() - start;
  },

  /** The most memory that the process has had so far, in MB. */
  peak: () => process.resourceUsage().maxRSS / 1000,

  /** Moves the singletons to the old generation, where an app has them. Storing a young one in the ring is slower. */
  settle() {
    for (const run of others) for (let i = 0; i < 50 * BATCH; i++) ring[i % RING] = run();
    return heapAfterGc();
  },

  /** Nanoseconds for each operation. */
  async loop(duration) {
    const isAwaited = operation.constructor.name === 'AsyncFunction';
    const [run, size] = isAwaited ? [awaitedBatch, AWAITED_BATCH] : [batch, BATCH];
    const start = now();
    let count = 0;
    let elapsed = 0;
    while (elapsed < duration) {
      // Reading the clock takes as long as hundreds of the fastest operations.
      const batches = Math.ceil(count / size / 8) || 1;
      // The await lets the promises of a batch settle, so that they count too.
      for (let i = 0; i < batches; i++) await run(operation);
      count += batches * size;
      elapsed = now() - start;
    }
    return (elapsed * 1e6) / count;
  },

  async listen() {
    const loaded = await load();
    handled = loaded.handled;
    const server = loaded.app.listen(0, '127.0.0.1');
    await once(server, 'listening');
    return server.address().port;
  },

  checkHandled: (graph) => checkResults(graph, graph.at(-1).name, [handled[0], handled[1]]),
  now,
};

process.on('message', async ([command, argument]) => {
  try {
    process.send({ result: await commands[command](argument) });
  } catch (error) {
    process.send({ error: String(error?.message ?? error) });
  }
});
process.on('disconnect', () => process.exit());
process.send({});
