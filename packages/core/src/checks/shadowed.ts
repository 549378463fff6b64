import type { Binding } from '../model/binding';
import type { ServiceStep, Step } from '../model/plan';
import { isBound, isSingleton } from '../model/steps';
import { allInputs, reach, wayTo } from '../model/walk';
import type { Check } from './finding';

/** A singleton of a parent holds something that a child has replaced. */
export const shadowedBindings: Check = ({ planner: { catalog, plan }, steps }, findings) => {
  if (!plan.parent) return;
  const replacementOf = (step: Step): Binding | undefined =>
    isBound(step) ? catalog.replacementOf(step.binding) : undefined;
  const inherited = steps.filter((step) => isSingleton(step) && step.plan !== plan && !replacementOf(step));
  const trail = reach(inherited, allInputs);
  for (const step of trail.keys()) {
    const replacement = replacementOf(step);
    if (replacement?.depth !== catalog.depth) continue;
    const way = wayTo(step, trail);
    const singleton = way[0] as ServiceStep;
    const subjects = [replacement, singleton.binding];
    findings.push({ fault: { kind: 'shadowed', singleton, key: step.key, replacement, subjects }, way: () => way });
  }
};
