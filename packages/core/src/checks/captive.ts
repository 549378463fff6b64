/** A singleton must not hold what lives in a scope. */
import type { ServiceStep, Step } from '../model/plan';
import { coreOf, isService, isSingleton } from '../model/steps';
import { OUTER, SCOPED } from '../model/traits';
import { heldInputs, reach, reversed, survey, wayTo, waysToServices, type Edges, type Trail } from '../model/walk';
import { ownTraits, passedBy } from '../plan/analysis';
import type { Check } from './finding';

/** The first scoped service on the way down from a step. What lies under that one is no fault. */
interface Source {
  readonly held: ServiceStep;
  readonly distance: number;
  /** Leads from that service up to the step. */
  readonly trail: Trail;
}

/** One search upwards from the services that have a trait gives every step above them its nearest one. */
function sourcesOf(trait: number, inputs: readonly Step[]): Map<Step, Source> {
  const carries = (step: Step): boolean => (step.traits & trait) !== 0;
  const carriers: Edges = (step) => (passedBy(step) & trait ? step.inputs.filter(carries) : []);
  const under = survey(inputs.filter(carries), undefined, carriers).steps;
  const origins = under.filter((step) => ownTraits(step) & trait);
  const trail = reach(origins, reversed(under, carriers));
  const sources = new Map<Step, Source>();
  for (const [step, below] of trail) {
    const source = below && sources.get(below)!;
    sources.set(step, { held: source?.held ?? (step as ServiceStep), distance: (source?.distance ?? -1) + 1, trail });
  }
  return sources;
}

const isOfScope = (step: Step): boolean => (step.traits & (SCOPED | OUTER)) !== 0;
const isCaptor = (step: Step): step is ServiceStep => isSingleton(step) && step.inputs.some(isOfScope);

export const captiveDependencies: Check = ({ steps }, findings) => {
  const holders = steps.filter(isCaptor);
  if (holders.length === 0) return;
  const inputs = holders.flatMap((holder) => holder.inputs);
  const byTrait = [sourcesOf(SCOPED, inputs), sourcesOf(OUTER, inputs)];
  for (const holder of holders) {
    for (const input of holder.inputs.filter(isOfScope)) {
      const sources = byTrait.flatMap((each) => each.get(input) ?? []);
      const [{ held, trail }] = sources.sort((a, b) => a.distance - b.distance);
      findings.push({
        fault: { kind: 'captive', holder, held },
        way: () => [holder, ...wayTo(input, trail).reverse()],
      });
    }
  }
};

export const captiveTransients: Check = ({ steps }, findings) => {
  for (const holder of steps.filter(isSingleton)) {
    for (const way of holder.inputs.flatMap((input) => waysToServices(input, heldInputs))) {
      const last = way.at(-1)!;
      const held = isService(last) ? last : coreOf(last);
      if (!isService(held) || held.lifetime !== 'transient' || way.some(({ kind }) => kind === 'Owned')) continue;
      const subjects = [holder.binding, held.binding];
      findings.push({
        fault: { kind: 'captive-transient', holder, held, context: { key: last.key }, subjects },
        way: () => [holder, ...way],
      });
    }
  }
};
