/** The part of a plan that the checks and the tools read. */
import type { Binding } from '../model/binding';
import type { Fault } from '../model/faults';
import type { Step } from '../model/plan';
import { coreOf, isBound, isTemplate } from '../model/steps';
import { NONE } from '../model/types';
import { allInputs, reach, survey } from '../model/walk';
import { Losers } from './losers';
import type { Planner } from './planner';

export interface Graph {
  readonly planner: Planner;
  readonly roots: readonly Step[];
  /** Each after its inputs, as far as loops allow. */
  readonly steps: readonly Step[];
}

/** Every binding of a container, and all that they need. */
export interface WholeGraph extends Graph {
  /** The binding that each root was planned for. */
  readonly bindings: readonly Binding[];
  /** What was noticed on the way to the roots. */
  readonly notes: readonly Fault[];
  /** The found classes and methods that lost all their keys, and that nothing needs. They have no step. */
  readonly unused: readonly Binding[];
}

export function wholeGraph(planner: Planner): WholeGraph {
  const { catalog } = planner;
  const lost = catalog.hasFound ? new Losers(planner).lostClasses() : new Set<Binding>();
  const notes: Fault[] = [];
  let bindings = catalog.all().filter((binding) => isRoot(binding) && !lost.has(binding));
  let roots = planner.roots(bindings, notes);
  let { steps } = survey(roots);

  const keeps = standingAlone(steps);
  const idle = catalog.hasDecorators ? idleDecorators(catalog.all(), steps) : NONE;
  if (keeps || idle.length > 0) {
    const kept = roots.map((root) => keeps?.(root) ?? true);
    bindings = [...bindings.filter((_, i) => kept[i]), ...idle];
    roots = [...roots.filter((_, i) => kept[i]), ...idle.map((binding) => planner.unusedDecorator(binding))];
    steps = survey(roots).steps;
  }
  for (const step of lost.size > 0 ? steps : NONE) if (isBound(step)) lost.delete(step.binding);
  const unused = [...lost].filter(({ provider }) => provider?.kind !== 'alias');
  return { planner, roots, steps, bindings, notes, unused };
}

function isRoot({ role, onDemand }: Binding): boolean {
  return (role === 'service' || role === 'element') && !onDemand;
}

/**
 * A binding that is in use is checked as it is used. Planned alone, it would lack the consumers or the type arguments
 * that its own dependencies go by. This gives the test for the roots to keep, or nothing if all are kept.
 */
function standingAlone(steps: readonly Step[]): ((root: Step) => boolean) | undefined {
  const inContext = new Set<Binding>();
  const closed = new Set<Binding>();
  for (let i = 0; i < steps.length; i++) {
    const step = steps[i];
    if (!isBound(step) || step.variant === undefined) continue;
    if (step.variant.contextual) inContext.add(step.binding);
    if (!step.variant.template && step.binding.key.args) closed.add(step.binding);
  }
  if (inContext.size === 0 && closed.size === 0) return undefined;
  return (root) => {
    const core = coreOf(root);
    if (isBound(core) && inContext.has(core.binding) && !core.variant?.contextual) return false;
    return !(isBound(root) && isTemplate(root) && closed.has(root.binding));
  };
}

function idleDecorators(bindings: readonly Binding[], steps: readonly Step[]): Binding[] {
  const idle = new Set(bindings.filter(({ role }) => role === 'decorator'));
  for (const step of steps) if (isBound(step) && !isTemplate(step)) idle.delete(step.binding);
  return [...idle];
}

/** The roots that nothing needs, and one for each loop that those do not lead to. */
export function entryPoints({ roots, steps }: Graph): Step[] {
  const needed = new Set(steps.flatMap(allInputs));
  const entries = roots.filter((root) => !needed.has(root));
  const reached = reach(entries, allInputs);
  for (const root of roots) {
    if (reached.has(root)) continue;
    entries.push(root);
    reach([root], allInputs, reached);
  }
  return entries;
}
