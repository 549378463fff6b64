/** Counts the calls of the core's functions. Unlike a time, the count is the same in every run and on every machine. */
import { Session, type Profiler } from 'node:inspector';

const session = new Session();

beforeAll(() => {
  session.connect();
  session.post('Profiler.enable');
  session.post('Profiler.startPreciseCoverage', { callCount: true });
});
afterAll(() => {
  session.post('Profiler.stopPreciseCoverage');
  session.disconnect();
});

/** A session in the same thread answers at once. Each answer starts the counts again. */
function callsSinceLast() {
  let scripts: Profiler.ScriptCoverage[] = [];
  session.post('Profiler.takePreciseCoverage', (_, coverage) => (scripts = coverage.result));
  // Versions of the engine differ in whether they count the initializer of a class's fields.
  return scripts
    .filter(({ url }) => url.includes('/core/src/'))
    .flatMap(({ functions }) => functions.filter(({ functionName }) => !functionName.startsWith('<')))
    .reduce((sum, { ranges }) => sum + ranges[0].count, 0);
}

export async function callsOf(work: () => unknown) {
  callsSinceLast();
  await work();
  return callsSinceLast();
}
