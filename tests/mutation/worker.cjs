// The process that runs tests, a file for each message.
const { runFile } = require('./suite.cjs');
const { activating, counting } = require('./switches.cjs');

const processorTime = () => {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
};

/** Runs a file with no mutant. Gives each test with its cost and how often it reaches each mutant. */
async function survey({ file, leftOut, patience }) {
  const hitsOnLoad = {};
  let hits = hitsOnLoad;
  let start;
  const switches = counting((id) => (hits[id] = (hits[id] ?? 0) + 1));
  const isWanted = (_, name) => {
    // What a `beforeAll` reaches counts as reached on load, since other tests than the first depend on it.
    hits = hitsOnLoad;
    start = processorTime();
    return !leftOut.some((words) => name.includes(words));
  };
  const onStart = () => (hits = {});
  const tests = [];
  for await (const test of runFile(file, { switches, isWanted, patience, onStart }))
    tests.push({ ...test, cost: processorTime() - start, hits });
  return { tests, hitsOnLoad };
}

/** Runs some tests of a file, with a mutant or with none. Gives the first that fails. */
async function attempt({ file, indexes, mutant, hitLimit, patience }) {
  let hits = 0;
  const switches = activating(mutant, () => {
    if (++hits > hitLimit) throw new Error('The mutant is in an endless loop.');
  });
  const isWanted = (index) => indexes.includes(index);
  for await (const { index, name, failure } of runFile(file, { switches, isWanted, patience })) {
    if (failure) return { failed: { index, name, isTimeout: hits > hitLimit, ...failure } };
  }
  return {};
}

const COMMANDS = { survey, attempt };
process.on('message', async (message) => process.send(await COMMANDS[message.command](message)));
process.on('disconnect', () => process.exit());
