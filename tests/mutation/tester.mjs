// Decides whether the tests catch a mutant.
import { fork } from 'node:child_process';
import { join } from 'node:path';

/** Tests that start a process or load the built core, which has no mutant. Leaving a test out can only lower the score. */
const FILES_LEFT_OUT = /\/(differential|signals|express4|nestjs12)\b/;
const TESTS_LEFT_OUT = [
  ...['generated once for a class', 'Node forbids', 'outside Node there', 'the first release of the core'],
  ...['not kept, however', 'loaded modules may be many'],
  ...['a class that nothing uses', 'compiled by tenon build', 'a library in format 2'],
];

/** The random programs are the first few of those that `npm test` runs. */
const ENVIRONMENT = { ...process.env, TENON_MODEL_SCALE: '0.03', TENON_MODEL_SEED: '1' };

/** The milliseconds of processor time that the tests of one mutant may cost. Most mutants are reached by far fewer. */
const BUDGET = 15_000;

/** Where the budget runs out, the tests with the highest rank are left out. */
function rankOf({ file, name, cost }, { fileName }) {
  if (/\/test\/(model\/|effort)/.test(file)) return 0;
  const isOtherStrategy = /with (generated code|compiled wiring|shared closures)/.test(name);
  const isOverHttp = /express|fastify|fetch|adapters/.test(file);
  const addsLittle =
    (isOtherStrategy && !fileName.includes('/runtime/')) || (isOverHttp && !fileName.includes('/request/'));
  return addsLittle ? cost * 10 : cost;
}

/** How many milliseconds a test may take, beyond ten times what its file took without the mutant. */
const PATIENCE = 2000;

export class Tester {
  #work;
  #worker;
  #files;

  /** `files` is what the survey has found, which all testers share. */
  constructor(work, files) {
    this.#work = work;
    this.#files = files;
  }

  /** Runs a file with no mutant, to learn what each test reaches. Gives its tests, with the failure of any that fails. */
  async survey(file) {
    if (FILES_LEFT_OUT.test(file)) return [];
    const message = { command: 'survey', file, leftOut: TESTS_LEFT_OUT, patience: 60_000 };
    const { tests: results, hitsOnLoad, failed } = await this.#ask(message, 600_000);
    if (failed) throw new Error(`${file}: ${failed.message}`);
    const tests = results.map((test) => ({ file, ...test }));
    this.#files.push({ file, hitsOnLoad, tests: tests.filter(({ failure }) => !failure) });
    return tests;
  }

  /** Gives `killed`, `timeout`, `survived` or `not covered`, and the test that decided it. */
  async judge(mutant) {
    const batches = this.#batchesFor(mutant);
    for (const batch of batches) {
      const failed = await this.#confirmedFailure(mutant.id, batch);
      if (failed) return { status: failed.isTimeout ? 'timeout' : 'killed', by: `${batch.file}: ${failed.name}` };
    }
    return { status: batches.length > 0 ? 'survived' : 'not covered' };
  }

  stop() {
    this.#worker?.kill('SIGKILL');
    this.#worker = undefined;
  }

  /** The tests that reach a mutant, by file, with the cheapest first. What runs on load can bear on any test. */
  #batchesFor(mutant) {
    const { id } = mutant;
    const isChanged = (hits) => hits[id] > (hits[`${id} same`] ?? 0);
    const reaching = this.#files.flatMap(({ hitsOnLoad, tests }) =>
      isChanged(hitsOnLoad) ? tests : tests.filter(({ hits }) => isChanged(hits)),
    );
    const ranked = reaching.sort((a, b) => rankOf(a, mutant) - rankOf(b, mutant));
    let spent = 0;
    const chosen = new Set(ranked.filter(({ cost }) => (spent += cost) < BUDGET));
    const batches = this.#files.map(({ file, hitsOnLoad, tests: all }) => {
      const tests = all.filter((test) => chosen.has(test));
      const sum = (valueOf) => tests.reduce((total, test) => total + valueOf(test), 0);
      // A mutant that is reached far more often than the code that it replaces is in an endless loop.
      const hitLimit = 10_000 + 100 * ((hitsOnLoad[id] ?? 0) + sum(({ hits }) => hits[id] ?? 0));
      return { file, tests, hitLimit, cost: sum(({ cost }) => cost) };
    });
    const costOfTest = ({ cost, tests }) => (cost + 20) / Math.sqrt(tests.length);
    return batches.filter(({ tests }) => tests.length > 0).sort((a, b) => costOfTest(a) - costOfTest(b));
  }

  /**
   * A failure counts only if the same tests then pass without the mutant, and fail with it once more. So a busy machine,
   * a flaky test or what another mutant left behind cannot raise the score.
   */
  async #confirmedFailure(id, batch) {
    const first = await this.#attempt(id, batch, PATIENCE + 10 * batch.cost);
    if (!first) return undefined;
    const upTo = { ...batch, tests: batch.tests.filter(({ index }) => index <= (first.index ?? Infinity)) };
    const start = performance.now();
    const isSound = !(await this.#attempt(undefined, upTo, 30_000));
    // The limit goes by the clock of the run just before, so it grows with the load on the machine.
    const again = isSound && (await this.#attempt(id, upTo, PATIENCE + 10 * (performance.now() - start)));
    if (again) return again;
    console.error(`Not confirmed: ${batch.file}: ${first.name}: ${first.message.split('\n')[0]}`);
    this.stop();
    const rest = batch.tests.slice(upTo.tests.length);
    return first.index >= 0 && rest.length > 0 ? this.#confirmedFailure(id, { ...batch, tests: rest }) : undefined;
  }

  async #attempt(mutant, { file, tests, hitLimit }, patience) {
    const indexes = tests.map(({ index }) => index);
    const message = { command: 'attempt', file, indexes, mutant, hitLimit, patience };
    const { failed } = await this.#ask(message, 5000 + 2 * patience);
    return failed;
  }

  /** A worker that dies, or gives no answer in time, is replaced. */
  #ask(message, limit) {
    // A mutant that allocates without end must not take the machine with it.
    const options = { cwd: this.#work, env: ENVIRONMENT, execArgv: ['--max-old-space-size=2048'], stdio: 'ignore' };
    const worker = (this.#worker ??= fork(join(import.meta.dirname, 'worker.cjs'), options));
    return new Promise((resolve) => {
      const settle = (result) => {
        clearTimeout(timer);
        worker.removeAllListeners('message').removeAllListeners('exit');
        resolve(result);
      };
      const giveUp = (message, isTimeout) => {
        settle({ failed: { name: 'the whole file', message, isTimeout } });
        this.stop();
      };
      const timer = setTimeout(giveUp, limit, 'The process gave no answer.', true);
      worker.on('exit', () => giveUp('The process died.', false));
      worker.on('message', settle);
      worker.send(message);
    });
  }
}
