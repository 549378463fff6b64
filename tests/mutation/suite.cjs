// As much of jest as the core's tests use, with jest's own matchers, mocks and snapshots. Each test file gets new modules.
const { transformSync } = require('esbuild');
const { expect } = require('expect');
const { bind } = require('jest-each');
const { fn, spyOn } = require('jest-mock');
const { SnapshotState, toMatchSnapshot } = require('jest-snapshot');
const { existsSync, readFileSync, readdirSync } = require('node:fs');
const { basename, dirname, join } = require('node:path');
const { compileFunction } = require('node:vm');

const HANG = 3000;
const wrappers = new Map();
expect.extend({ toMatchSnapshot });

function wrapperOf(file) {
  if (!wrappers.has(file)) {
    const text = readFileSync(file, 'utf8');
    const options = { loader: 'ts', format: 'cjs', target: 'es2022' };
    const code = file.includes('/src/') ? transformSync(text, options).code : text;
    wrappers.set(file, compileFunction(code, ['module', 'exports', 'require'], { filename: file }));
  }
  return wrappers.get(file);
}

function load(request, from, modules) {
  const [, name, entry = 'index'] = /^@tenon\/(\w+)(?:\/(\w+))?$/.exec(request) ?? [];
  if (!name && !request.startsWith('.')) return require(request);
  const path = name ? `packages/${name}/src/${entry}` : join(dirname(from), request);
  const file = [`${path}.ts`, `${path}.js`, path].find((each) => wrappers.has(each) || existsSync(each));
  if (!modules.has(file)) {
    const module = { exports: {} };
    modules.set(file, module);
    wrapperOf(file)(module, module.exports, (each) => load(each, file, modules));
  }
  return modules.get(file).exports;
}

/** Loads a test file, and gives its tests, each with the steps to run. `beforeAll` runs for each test too. */
function collect(file) {
  const tests = [];
  const blocks = [{ names: [], before: [], after: [] }];
  const describe = (name, body) => {
    blocks.push({ names: [name], before: [], after: [] });
    body();
    blocks.pop();
  };
  const test = (name, body) =>
    tests.push({ name: [...blocks.flatMap(({ names }) => names), name].join(' '), blocks: [...blocks], body });
  describe.each = bind(describe, false);
  test.each = bind(test, false);
  const before = (hook) => blocks.at(-1).before.push(hook);
  const after = (hook) => blocks.at(-1).after.push(hook);
  let modules = new Map();
  const jest = {
    fn,
    spyOn,
    requireActual: (request) => load(request, file, modules),
    isolateModulesAsync: (body) => ((modules = new Map()), body()),
  };
  Object.assign(globalThis, { describe, test, it: test, expect, jest });
  Object.assign(globalThis, { beforeAll: before, beforeEach: before, afterAll: after, afterEach: after });
  load(`./${basename(file)}`, file, modules);
  return tests;
}

async function failureOf(action) {
  let timer;
  const hang = new Promise((_, reject) => (timer = setTimeout(reject, HANG, new Error('The test hangs'))));
  try {
    await Promise.race([action(), hang]);
    return undefined;
  } catch (error) {
    return `Failed: ${error?.message}`.slice(0, 500);
  } finally {
    clearTimeout(timer);
  }
}

/** Yields the result of each wanted test. `onTest` is told which one is running. */
exports.runFile = async function* (file, isWanted, onTest) {
  let tests;
  const broken = await failureOf(() => (tests = collect(file)));
  if (broken) return yield { id: file, failure: broken, time: 0 };
  const snapshots = join(dirname(file), '__snapshots__', `${basename(file)}.snap`);
  const snapshotFormat = { escapeString: false, printBasicPrototype: false };
  const snapshotState = new SnapshotState(snapshots, { updateSnapshot: 'none', snapshotFormat, rootDir: '.' });
  for (const [i, { name, blocks, body }] of tests.entries()) {
    const id = `${file} ${i} ${name}`;
    if (!isWanted(id)) continue;
    expect.setState({ snapshotState, currentTestName: name, suppressedErrors: [] });
    const start = performance.now();
    onTest?.(id);
    const failure = await failureOf(async () => {
      const steps = [
        ...blocks.flatMap(({ before }) => before),
        body,
        ...blocks.flatMap(({ after }) => after).reverse(),
      ];
      for (const step of steps) await step();
      // A snapshot that differs does not throw.
      for (const error of expect.getState().suppressedErrors) throw error;
    });
    onTest?.(undefined);
    yield { id, failure, time: performance.now() - start };
  }
};

exports.findTestFiles = () =>
  readdirSync('packages', { recursive: true })
    .filter((name) => name.endsWith('.test.ts'))
    .map((name) => join('packages', name))
    .sort();
