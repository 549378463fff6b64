/** Plans the parameters, properties and hooks of one service. */
import type { Draft } from '../model/binding';
import { substitute } from '../model/generics';
import type { TypeData } from '../model/metadata';
import type { AssistedStep, ServiceStep, Step } from '../model/plan';
import { isDoubt } from '../model/read-faults';
import { isShown } from '../model/steps';
import type { Definition } from '../read/definition';
import { planDependency } from './dependencies';
import { hooksOf, initializersOf } from './initializers';
import { broken } from './new-steps';
import { PLAIN, PlanningFailure, type Consumer, type Planning, type Site, type Wish } from './planning';

/** Plans a dependency. If a function of the user's throws, that is a fault of this dependency alone. */
export function attempt(planner: Planning, type: TypeData, site: Site, wish: Wish): Step {
  try {
    return wish.element ? planner.serve(wish.element, site) : planDependency(planner, type, site, wish);
  } catch (error) {
    if (error instanceof PlanningFailure) return broken(planner, type, error.fault);
    throw error;
  }
}

export function planMembers(consumer: Consumer): void {
  const { planner, step, within } = consumer;
  const { binding, typeArguments } = step;
  const definition = planner.definitionOf(binding, typeArguments);
  const { members } = definition;
  const initializers = initializersOf(planner, step);
  for (let i = 0; i < initializers.length; i++) step.depth = Math.max(step.depth, initializers[i].depth);
  step.hooks = hooksOf(planner, initializers, definition.hooks, binding);
  step.members = members;

  const inputs: Step[] = [];
  let assisted = 0;
  for (let i = 0; i < members.length; i++) {
    const { type, name } = members[i];
    const closed = type.args !== undefined || type.id === 'param' ? substitute(type, typeArguments) : type;
    const site = { consumer, member: name, within, module: binding.module, reportTo: step };
    const input = attempt(planner, closed, site, PLAIN);
    if (input.kind === 'Assisted') (input as Draft<AssistedStep>).position = assisted++;
    inputs.push(input);
  }
  step.inputs = inputs;
  recordFaults(planner, step, definition);
}

function recordFaults({ observations }: Planning, step: ServiceStep, definition: Definition): void {
  const { faults, suspicions } = observations;
  const { binding, inner } = step;
  for (let i = 0; i < definition.faults.length; i++) {
    const fault = definition.faults[i];
    (isDoubt(fault) ? suspicions : faults).add(step, fault);
  }
  if (definition.takesSite && step.lifetime !== 'transient') faults.add(step, { kind: 'shared-site', service: step });
  if (binding.provider?.kind === 'value' && binding.provider.value === undefined) {
    faults.add(step, { kind: 'undefined-value', binding });
  }
  if (inner && faults.of(step).length === 0 && !takes(step, inner)) {
    faults.add(step, { kind: 'nothing-wrapped', decorator: step });
  }
}

/** Whether a step has `inner` as an input, directly or under markers. */
function takes(step: Step, inner: Step): boolean {
  return step.inputs.some((input) => input === inner || (!isShown(input) && takes(input, inner)));
}
