// The process that runs tests, a file for each message. Stryker's switches read and write `globalThis.__stryker__`.
const { runFile } = require('./suite.cjs');

const processorTime = () => {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
};

/** Runs a file with no mutant. Gives each test with its cost and how often it reaches each mutant. */
async function survey({ file, leftOut, patience }) {
  const coverage = { static: {}, perTest: {} };
  const stryker = (globalThis.__stryker__ = { mutantCoverage: coverage });
  let start;
  const isWanted = (_, name) => {
    // What a `beforeAll` reaches counts as reached on load, since other tests than the first depend on it.
    stryker.currentTestId = undefined;
    start = processorTime();
    return !leftOut.some((words) => name.includes(words));
  };
  const onStart = (index) => (stryker.currentTestId = `test ${index}`);
  const tests = [];
  for await (const test of runFile(file, isWanted, patience, onStart))
    tests.push({ ...test, cost: processorTime() - start, hits: coverage.perTest[stryker.currentTestId] ?? {} });
  return { tests, hitsOnLoad: coverage.static };
}

/** Runs some tests of a file, with a mutant or with none. Gives the first that fails. */
async function attempt({ file, indexes, mutant, hitLimit, patience }) {
  // Modules keep the object that they were loaded with, so what an earlier mutant left running cannot count here.
  const stryker = (globalThis.__stryker__ = { activeMutant: mutant, hitCount: 0, hitLimit });
  for await (const { index, name, failure } of runFile(file, (each) => indexes.includes(each), patience)) {
    if (failure) return { failed: { index, name, isTimeout: stryker.hitCount > hitLimit, ...failure } };
  }
  return {};
}

const COMMANDS = { survey, attempt };
process.on('message', async (message) => {
  const result = await COMMANDS[message.command](message);
  process.send({ ...result, processorTime: processorTime() });
});
process.on('disconnect', () => process.exit());
