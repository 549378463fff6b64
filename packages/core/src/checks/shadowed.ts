import type { Binding } from '../model/binding';
import type { ServiceStep, Step } from '../model/plan';
import { isBound, isService, isSingleton, serviceUnder } from '../model/steps';
import { textOf } from '../model/types';
import { allInputs, reach, wayTo, waysToServices } from '../model/walk';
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

/** A child's binding has no effect on a consumer, since a conditional one of the parent beats it. */
export const outrankedBindings: Check = ({ planner: { catalog, plan }, steps }, findings) => {
  if (!plan.parent) return;
  const isPlainAndOwn = (binding: Binding): boolean =>
    binding.depth === catalog.depth && binding.conditions.length === 0 && !binding.fallback && !binding.module;
  for (const consumer of steps) {
    // What a parent's singleton holds is the business of the check above.
    if (!isService(consumer) || consumer.plan !== plan) continue;
    for (const way of consumer.inputs.flatMap((input) => waysToServices(input))) {
      const taken = serviceUnder(way.at(-1)!);
      if (!isBound(taken) || taken.binding.role !== 'service' || way.at(-1) === consumer.inner) continue;
      const winner = taken.binding;
      if (winner.conditions.length === 0 || winner.depth >= catalog.depth) continue;
      const isRival = (binding: Binding): boolean =>
        binding.name === winner.name && textOf(binding.key) === textOf(winner.key);
      const loser = catalog.servicesNear(taken.key, winner.name).find((each) => isPlainAndOwn(each) && isRival(each));
      if (!loser) continue;
      const fault = { kind: 'outranked', loser, winner, consumer, subjects: [loser, winner] } as const;
      findings.push({ fault, way: () => [consumer, ...way] });
    }
  }
};
