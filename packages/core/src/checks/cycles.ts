/** Services that need each other. A loop of properties alone can be built first and filled in later. */
import type { Obstacle } from '../model/faults';
import type { ServiceStep, Step } from '../model/plan';
import { isAsync, isService, isShown } from '../model/steps';
import { eagerInputs, reach, wayTo } from '../model/walk';
import type { Check, Finding } from './finding';

const inLoop = (step: Step): Step[] => eagerInputs(step).filter((input) => input.loop === step.loop);

/** The input that a service takes from its own loop as a parameter. */
function throughParameter(step: ServiceStep): Step | undefined {
  return step.inputs.find((input, i) => input.loop === step.loop && step.members[i]?.index !== undefined);
}

function whyNotFilledLater(step: Step, first: ServiceStep): Obstacle['why'] | undefined {
  if (step.kind === 'alias' || step.kind === 'Array') return undefined;
  if (step.kind !== 'class') return 'not-a-class';
  if (step.inner) return 'decorator';
  if (isAsync(step)) return 'async';
  if (step.lifetime === 'transient') return 'transient';
  return step.lifetime === first.lifetime && step.tag === first.tag ? undefined : 'other-lifetime';
}

/** The finding for the shortest way round from `start`, by way of one of `inputs`. */
function around(start: Step, inputs: readonly Step[], obstacle?: Obstacle): Finding {
  const way = [start, ...wayTo(start, reach(inputs, inLoop))];
  const next = way.slice(1).find(isShown)!;
  return { fault: { kind: 'cycle', start, next, context: { obstacle } }, way: () => way };
}

/** `services` are those of the loop, in their order of registration. */
function findingFor(loop: readonly Step[], services: readonly ServiceStep[]): Finding | undefined {
  const [first] = services;
  for (const service of services) {
    const input = throughParameter(service);
    if (input) return around(service, [input]);
  }
  for (const step of [...services, ...loop]) {
    const why = whyNotFilledLater(step, first);
    const start = isService(step) ? step : first;
    if (why) return around(start, inLoop(start), { why, step, first });
  }
  return undefined;
}

export const cycles: Check = ({ planner: { catalog }, steps }, findings) => {
  let loops: Set<readonly Step[]> | undefined;
  for (let i = 0; i < steps.length; i++) {
    const { loop } = steps[i];
    if (loop !== undefined) (loops ??= new Set()).add(loop);
  }
  for (const loop of loops ?? []) {
    const services = loop.filter(isService).sort((a, b) => catalog.orderOf(a.binding) - catalog.orderOf(b.binding));
    const finding = findingFor(loop, services);
    if (finding) findings.push(finding);
  }
};
