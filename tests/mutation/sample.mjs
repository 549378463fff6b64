// All mutants take hours, so a run tests a random share of them. The environment carries the choice to Stryker's worker.
import { createHash } from 'node:crypto';

export const percent = Number(process.env.TENON_MUTATION_PERCENT ?? 10);
export const seed = process.env.TENON_MUTATION_SEED ?? '1';

export function isSampled({ id }) {
  return createHash('sha256').update(`${seed} ${id}`).digest().readUInt32BE() % 100 < percent;
}
