/** A reporter for node:test that ends the run with the line that `npm test` ends with. */
export default async function* tally(events) {
  let [passed, failed] = [0, 0];
  for await (const { type, data } of events) {
    const isSuite = data?.details?.type === 'suite';
    if (type === 'test:pass' && !isSuite && !data.skip) passed++;
    // A suite that fails by itself, as when its tools cannot be installed, counts as a failure too.
    if (type === 'test:fail' && data.details.error?.failureType !== 'subtestsFailed') failed++;
  }
  process.once('exit', () => console.log(`${passed} passed, ${failed} failed`));
  yield '';
}
