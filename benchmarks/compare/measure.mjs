// Runs one case: every contender in turn, round after round, so that a change in the machine's speed hits all alike.
import { summarise } from '../measuring.mjs';
import { CASES } from './cases.mjs';
import { CONTENDERS } from './contenders.mjs';
import { METERS } from './meters.mjs';
import { programFor } from './programs.mjs';

/**
 * Gives, for each contender, its `error`, or its `value` and its `ratio` to wiring by hand in the same round.
 * The engine does not optimise alike in every process, so each contender is launched several times.
 */
export async function measure(id, names, { launches, clock }) {
  const spec = CASES[id];
  const meter = METERS[spec.meter];
  const entrants = names
    .map((name) => ({ name, program: programFor(`${id}/${name}`, CONTENDERS[name], spec), samples: [] }))
    .filter(({ program }) => program);
  const forEach = async (step, first = 0) => {
    for (const entrant of [...entrants.slice(first), ...entrants.slice(0, first)]) {
      try {
        if (!entrant.error) await step(entrant);
      } catch (error) {
        entrant.error = error.message;
      }
    }
  };

  let turn = 0;
  for (let launch = 0; launch < (meter.isExact ? 1 : launches); launch++) {
    await forEach(async (entrant) => (entrant.session = await meter.open(entrant.program, { ...spec, clock })));
    for (let round = 0; round < meter.rounds; round++)
      await forEach(async ({ samples, session }) => samples.push(await session.sample()), turn++ % entrants.length);
    await forEach(({ session }) => session.close?.());
  }

  const base = entrants.find(({ name }) => name === 'hand');
  if (base?.error) throw new Error(`Wiring by hand failed in case ${id}: ${base.error}`);
  const resultOf = ({ error, samples }) =>
    error
      ? { error }
      : { value: summarise(samples), ratio: base && summarise(samples.map((each, i) => each / base.samples[i])) };
  return Object.fromEntries(entrants.map((entrant) => [entrant.name, resultOf(entrant)]));
}
