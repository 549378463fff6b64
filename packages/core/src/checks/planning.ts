import { isBound } from '../model/steps';
import type { Check, WholeCheck } from './finding';

/** What went wrong while bindings were read and chosen. */
export const planningFaults: Check = ({ planner, steps }, findings) => {
  const { faults } = planner.observations;
  for (const fault of planner.catalog.faults) findings.push({ fault });
  if (faults.isEmpty) return;
  for (const step of steps) for (const fault of faults.of(step)) findings.push({ fault, at: step });
};

/** What may be wrong with a class or factory. */
export const planningSuspicions: Check = ({ planner, steps }, findings) => {
  const { suspicions } = planner.observations;
  if (suspicions.isEmpty) return;
  for (const step of steps) for (const fault of suspicions.of(step)) findings.push({ fault, at: step });
};

/** The same for the classes that are in no container, as for `create`, since `verify()` never sees those. */
export const unregisteredSuspicions: Check = (graph, findings) => {
  const { catalog, observations } = graph.planner;
  if (observations.suspicions.isEmpty) return;
  const steps = graph.steps.filter((step) => isBound(step) && catalog.orderOf(step.binding) < 0);
  planningSuspicions({ ...graph, steps }, findings);
};

/** The bindings that were passed over meanwhile. */
export const planningNotes: WholeCheck = ({ planner, steps, notes: atRoots }, findings) => {
  const { notes } = planner.observations;
  for (const fault of atRoots) findings.push({ fault });
  if (notes.isEmpty) return;
  for (const step of steps) for (const fault of notes.of(step)) findings.push({ fault });
};
