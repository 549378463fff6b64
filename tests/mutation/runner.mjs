// A Stryker test runner. Jest takes seconds to start on each mutant, so `suite.cjs` runs the same tests in this process.
import { isSampled } from './sample.mjs';
import { findTestFiles, runFile } from './suite.cjs';

/** Too slow to repeat for each mutant, or in need of a server or a process. Leaving them out can only lower the score. */
const SLOW =
  /\/(differential|signals|mount-app)|\/model\/(model|races)|generated once for a class|Node forbids|outside Node there|10,000 deep|whenWithin for every class|not kept, however/;

const stryker = (globalThis.__stryker__ ??= {});

function createRunner() {
  const files = findTestFiles().filter((file) => !SLOW.test(file));
  return {
    capabilities: () => ({ reloadEnvironment: true }),

    async dryRun() {
      const tests = [];
      for (const file of files) {
        const results = runFile(
          file,
          (id) => !SLOW.test(id),
          (id) => (stryker.currentTestId = id),
        );
        for await (const { id, failure, time } of results)
          tests.push({ id, name: id, status: failure ? 1 : 0, failureMessage: failure, timeSpentMs: time });
      }
      return { status: 'complete', tests, mutantCoverage: stryker.mutantCoverage };
    },

    async mutantRun({ activeMutant, testFilter, hitLimit }) {
      // `run.mjs` leaves these out of the score and the report.
      if (!isSampled(activeMutant)) return { status: 'survived', nrOfTests: 0 };
      Object.assign(stryker, { activeMutant: activeMutant.id, hitCount: 0, hitLimit });
      const wanted = testFilter && new Set(testFilter);
      const isWanted = (id) => wanted?.has(id) ?? !SLOW.test(id);
      let nrOfTests = 0;
      for (const file of files.filter((each) => testFilter?.some((id) => id.startsWith(each)) ?? true)) {
        for await (const { id, failure } of runFile(file, isWanted)) {
          nrOfTests++;
          if (!failure) continue;
          // The next mutant is a neighbour, so this file is likely to catch it too.
          files.unshift(...files.splice(files.indexOf(file), 1));
          return { status: 'killed', killedBy: [id], failureMessage: failure, nrOfTests };
        }
      }
      return { status: 'survived', nrOfTests };
    },
  };
}

export const strykerPlugins = [{ kind: 'TestRunner', name: 'tenon', factory: createRunner }];
