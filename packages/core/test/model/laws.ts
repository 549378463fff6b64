/** What holds of every run, whatever the reference says. */
import fc from 'fast-check';
import type { Instance, Stage } from './stage';

/** `TENON_MODEL_SCALE` multiplies the number of runs, and takes a new seed unless `TENON_MODEL_SEED` gives one. */
const scale = Number(process.env.TENON_MODEL_SCALE ?? 1);
const seed = Number(process.env.TENON_MODEL_SEED ?? (scale === 1 ? 1 : Date.now() % 2 ** 31));
jest.setTimeout(120_000 * Math.ceil(scale));

/** Below the usual scale, a run only asks whether anything fails, and needs no smallest example. */
export const isShortRun = scale < 1;

export function check<T>(runs: number, property: fc.IAsyncProperty<T>) {
  return fc.assert(property, {
    numRuns: Math.ceil(runs * scale),
    seed,
    includeErrorInReport: true,
    endOnFailure: isShortRun,
  });
}

/** Nothing is disposed twice, nor before its consumers have been built and have finished their own disposal.
 * The container cannot wait for what `isCallers`, such as an `Owned` that was resolved outside any scope. */
export function assertDisposalOrder({ events, instances }: Stage, isCallers = (_: Instance) => false) {
  const disposals = events.filter((event) => event.startsWith('dispose'));
  expect(disposals).toEqual([...new Set(disposals)]);
  const began = ({ label }: Instance) => events.findIndex((event) => event.endsWith(`dispose ${label}`));
  // The holder of an Owned may end it early, so this stops there.
  const under = (instance: Instance): Instance[] =>
    instance.inputs.flat().flatMap((input: any) => (input?.label ? [input, ...under(input)] : []));
  const early = [...instances.values()]
    .filter((each) => !isCallers(each))
    .flatMap((consumer) =>
      under(consumer)
        .filter(
          (each) =>
            began(each) >= 0 && began(each) < events.findLastIndex((event) => event.endsWith(` ${consumer.label}`)),
        )
        .map((each) => `${each.label} was disposed before its consumer ${consumer.label}, in: ${events.join(', ')}`),
    );
  expect(early).toEqual([]);
}
