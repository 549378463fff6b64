// What the routes do, whichever server they are on. Each takes the query that its framework parsed.
const { setImmediate: turn, setTimeout: sleep } = require('node:timers/promises');
const { container, stats, fault, Witness, Transfer } = require('./bank.cjs');

class Planned extends Error {}

/** Every time limit has its default. */
const options = { onError: (error) => fault(error.code) };
const life = { stopped: false };

/** Asks the ambient scope, which is the way that could go wrong. */
const confirm = (query) => ({ id: container.get(Witness).confirm(query) });

/** Slow middleware ahead of the scope. A request whose client has left can still be in here when the server stops. */
function arrive(query, next) {
  const proceed = () => life.stopped || (stats.arrived++, next());
  if (query.delay) setTimeout(proceed, +query.delay);
  else proceed();
}

async function transfer(query) {
  await container.get(Transfer).run(query, async () => {
    await turn();
    confirm(query);
    if (query.fail) throw new Planned();
  });
  return confirm(query);
}

async function slow(query) {
  await sleep(50);
  return confirm(query);
}

/** Calls back from a timer that belongs to whichever request found the pool idle. */
const waiting = [];
function acquire(callback) {
  if (waiting.push(callback) === 1) setTimeout(() => waiting.splice(0).forEach((each) => each()), 5);
}

async function* chunks(query) {
  for (let i = 0; i < 4; i++) yield (await sleep(2), ' '.repeat(8192));
  yield JSON.stringify(confirm(query));
}

function inBackground(scope, query) {
  const release = scope.hold();
  setTimeout(() => (confirm(query), release()), 20);
  return confirm(query);
}

/** What each error handler does before it answers. It gives the body. */
function noteError(error, { scope, route, query, hasLeft }) {
  let witness;
  try {
    witness = scope.get(Witness);
  } catch {
    // It may hold the database, and the run would hang.
    console.error(`FAIL  ${route} outlived its scope.`, error);
    process.exit(1);
  }
  // A pipelined response waits for those before it, and they may be waiting for this transaction.
  scope.get(Transfer).end('ROLLBACK');
  const causedByAbort = hasLeft && ['/upload', '/stream'].includes(route) && error.name !== 'TenonError';
  if (!(error instanceof Planned) && !causedByAbort) fault(`${route}: ${error.message.split('\n')[0]}`);
  return { id: witness.confirm(query) };
}

module.exports = { options, life, confirm, arrive, transfer, slow, acquire, chunks, inBackground, noteError };
