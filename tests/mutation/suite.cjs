// As much of jest as the tests use, with jest's own matchers, mocks and snapshots. Jest takes seconds to start a file, and
// this takes milliseconds. Each run of a file gets new modules, but for those in `node_modules`.
const { ModernFakeTimers } = require('@jest/fake-timers');
const { expect } = require('expect');
const { bind } = require('jest-each');
const { ModuleMocker } = require('jest-mock');
const { SnapshotState, toMatchInlineSnapshot, toMatchSnapshot } = require('jest-snapshot');
const { AsyncLocalStorage } = require('node:async_hooks');
const { existsSync, readFileSync } = require('node:fs');
const { basename, dirname, join, relative, resolve } = require('node:path');
const { compileFunction } = require('node:vm');

const ROOT = join(__dirname, '../..');

// A test may replace the global ones.
const { setTimeout, clearTimeout } = globalThis;

expect.extend({ toMatchInlineSnapshot, toMatchSnapshot });
const mocker = new ModuleMocker(globalThis);
const timers = new ModernFakeTimers({ global: globalThis, config: { fakeTimers: {} } });

// Before Node 24, each storage that was ever used slows every promise, until it is disabled.
const storages = new Set();
const { run } = AsyncLocalStorage.prototype;
AsyncLocalStorage.prototype.run = function (...args) {
  storages.add(this);
  return run.apply(this, args);
};

/** Removes what the last file left in the process. */
function reset() {
  for (const storage of storages) storage.disable();
  storages.clear();
  for (const key of Object.getOwnPropertySymbols(globalThis))
    if (key.description.startsWith('tenon.')) delete globalThis[key];
  modules = new Map();
  mocks.clear();
  mocker.restoreAllMocks();
  timers.useRealTimers();
}

const located = new Map();
const wrappers = new Map();
/** By file: what makes the exports of its mock. */
const mocks = new Map();

/** Gives the file of one of our own modules, and nothing for any other. */
function locate(request, from) {
  const [, name, entry = 'index'] = /^@tenon\/(\w+)(?:\/(\w+))?$/.exec(request) ?? [];
  if (!name && !request.startsWith('.') && !request.startsWith(ROOT)) return undefined;
  const path = name ? `packages/${name}/src/${entry}` : relative(ROOT, resolve(ROOT, dirname(from), request));
  if (!located.has(path)) {
    const candidates = ['.ts', '.js', '/index.ts', '/index.js', ''].map((end) => path + end);
    located.set(path, candidates.find(existsSync));
  }
  return located.get(path);
}

function wrapperOf(file) {
  if (!wrappers.has(file)) {
    const parameters = ['module', 'exports', 'require', '__filename', '__dirname', ...Object.keys(switches)];
    wrappers.set(file, compileFunction(readFileSync(file, 'utf8'), parameters, { filename: resolve(file) }));
  }
  return wrappers.get(file);
}

/** The modules that are loaded, by file. */
let modules;
/** The functions that mutated code calls. A module keeps those that it was loaded with. */
let switches;

function load(request, from) {
  const file = locate(request, from);
  if (!file) return require(request);
  if (!modules.has(file)) {
    const module = { exports: {} };
    modules.set(file, module);
    if (mocks.has(file)) module.exports = mocks.get(file)(() => evaluate(file, { exports: {} }));
    else evaluate(file, module);
  }
  return modules.get(file).exports;
}

function evaluate(file, module) {
  const local = Object.assign((request) => load(request, file), { resolve: require.resolve });
  wrapperOf(file)(
    module,
    module.exports,
    local,
    join(ROOT, file),
    join(ROOT, dirname(file)),
    ...Object.values(switches),
  );
  return module.exports;
}

function isolateModules(body) {
  const outer = modules;
  modules = new Map();
  try {
    return body();
  } finally {
    modules = outer;
  }
}

const automock = (original) => mocker.generateFromMetadata(mocker.getMetadata(original()));

/** Loads a test file, and gives its tests, each with the `describe` blocks around it. */
function collect(file) {
  const tests = [];
  const newBlock = (...names) => ({ names, beforeAll: [], beforeEach: [], afterEach: [], afterAll: [] });
  const blocks = [newBlock()];
  const describe = (name, body) => {
    blocks.push(newBlock(name));
    body();
    blocks.pop();
  };
  const test = (name, body) =>
    tests.push({ name: [...blocks.flatMap(({ names }) => names), name].join(' '), blocks: [...blocks], body });
  describe.each = bind(describe, false);
  test.each = bind(test, false);
  const jest = {
    fn: mocker.fn.bind(mocker),
    spyOn: mocker.spyOn.bind(mocker),
    restoreAllMocks: () => mocker.restoreAllMocks(),
    requireActual: (request) => load(request, file),
    doMock: (request, factory = automock) => mocks.set(locate(request, file), factory),
    dontMock: (request) => mocks.delete(locate(request, file)),
    isolateModules,
    // The tests load their modules before they first await.
    isolateModulesAsync: isolateModules,
    useFakeTimers: () => timers.useFakeTimers(),
    useRealTimers: () => timers.useRealTimers(),
    runAllTimers: () => timers.runAllTimers(),
    advanceTimersByTimeAsync: (milliseconds) => timers.advanceTimersByTimeAsync(milliseconds),
    getTimerCount: () => timers.getTimerCount(),
    setTimeout() {},
  };
  Object.assign(globalThis, { describe, test, it: test, expect, jest });
  for (const kind of ['beforeAll', 'beforeEach', 'afterEach', 'afterAll'])
    globalThis[kind] = (hook) => blocks.at(-1)[kind].push(hook);
  load(`./${basename(file)}`, file);
  return tests;
}

let failRunningStep;
for (const event of ['uncaughtException', 'unhandledRejection']) process.on(event, (error) => failRunningStep?.(error));

/** Gives nothing if the step passes. As in jest, an error that nothing catches fails it. */
async function failureOf(step, patience) {
  let timer;
  const failure = await new Promise((settle) => {
    failRunningStep = (error) => settle({ message: String(error?.message).slice(0, 500) });
    timer = setTimeout(settle, patience, { message: 'It never ended.', isTimeout: true });
    (async () => step())().then(() => settle(), failRunningStep);
  });
  clearTimeout(timer);
  return failure;
}

/** Runs every hook, and gives the first failure. */
async function cleanUp(blocks, kind, patience) {
  const failures = [];
  for (const hook of blocks.toReversed().flatMap((block) => block[kind]))
    failures.push(await failureOf(hook, patience));
  return failures.find(Boolean);
}

/** `entered` are the blocks of which this is the first test to run. */
async function runTest({ blocks, body }, entered, patience, onStart) {
  const failure = await failureOf(async () => {
    for (const hook of entered.flatMap(({ beforeAll }) => beforeAll)) await hook();
    onStart?.();
    for (const hook of blocks.flatMap(({ beforeEach }) => beforeEach)) await hook();
    await body();
    // A snapshot that differs does not throw.
    for (const error of expect.getState().suppressedErrors) throw error;
  }, patience);
  const late = await cleanUp(blocks, 'afterEach', patience);
  return failure ?? late;
}

/**
 * Yields the result of each test for which `isWanted(index, name)` holds, just before it runs. A file that cannot be loaded
 * fails as the test -1. `patience` is how many milliseconds a test may take. `onStart` is told of each test once
 * its `beforeAll` hooks have run.
 */
exports.runFile = async function* (file, { switches: given, isWanted, patience, onStart }) {
  reset();
  switches = given;
  let tests;
  const broken = await failureOf(() => (tests = collect(file)), patience);
  if (broken) return yield { index: -1, name: 'loading', failure: broken };
  const snapshots = join(dirname(file), '__snapshots__', `${basename(file)}.snap`);
  const snapshotFormat = { escapeString: false, printBasicPrototype: false };
  const snapshotState = new SnapshotState(snapshots, { updateSnapshot: 'none', snapshotFormat, rootDir: '.' });
  let open = [];
  try {
    for (const [index, test] of tests.entries()) {
      if (!isWanted(index, test.name)) continue;
      const left = open.filter((block) => !test.blocks.includes(block));
      const entered = test.blocks.filter((block) => !open.includes(block));
      await cleanUp(left, 'afterAll', patience);
      open = test.blocks;
      expect.setState({ snapshotState, currentTestName: test.name, suppressedErrors: [] });
      yield { index, name: test.name, failure: await runTest(test, entered, patience, () => onStart?.(index)) };
    }
  } finally {
    await cleanUp(open, 'afterAll', patience);
  }
};
