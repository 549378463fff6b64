/** Which of several bindings that apply is chosen. */
import type { Module } from '../model/binding';
import type { Candidate } from './matching';

/** Gives a candidate's rank, as seen from a module. The lowest wins. */
export type Preference = (candidate: Candidate, module: Module | undefined) => number;

const regularOverFallback: Preference = ({ binding }) => (binding.fallback ? 1 : 0);
const namedOverUnnamed: Preference = ({ binding }) => (binding.name === undefined ? 1 : 0);
const nearerModule: Preference = ({ binding }, module) => module?.distanceTo(binding) ?? 0;
const closedOverOpen: Preference = ({ openness }) => openness;
const conditionalOverPlain: Preference = ({ binding }) => (binding.conditions.length > 0 ? 0 : 1);
const childOverParent: Preference = ({ binding }) => -binding.depth;
const statedOverScanned: Preference = ({ binding }) => (binding.incidental ? 1 : 0);
const explicitOverFound: Preference = ({ binding }) => (binding.found ? 1 : 0);

/** The first rule that tells two candidates apart decides. */
const PREFERENCES: readonly Preference[] = [
  regularOverFallback,
  namedOverUnnamed,
  nearerModule,
  closedOverOpen,
  conditionalOverPlain,
  childOverParent,
  statedOverScanned,
  explicitOverFound,
];

/** The candidates that share the lowest rank. */
export function lowest(candidates: readonly Candidate[], rankOf: (each: Candidate) => number): readonly Candidate[] {
  if (candidates.length < 2) return candidates;
  const ranks = candidates.map(rankOf);
  const least = ranks.reduce((a, b) => Math.min(a, b));
  return candidates.filter((_, i) => ranks[i] === least);
}

/** The candidates that no rule puts behind another. */
export function preferred(candidates: readonly Candidate[], module: Module | undefined): readonly Candidate[] {
  return PREFERENCES.reduce((left, preference) => lowest(left, (each) => preference(each, module)), candidates);
}
