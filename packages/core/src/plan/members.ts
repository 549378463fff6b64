/** Plans the parameters, properties and hooks of one service. */
import type { Draft } from '../model/binding';
import type { Member } from '../model/definition';
import { substitute } from '../model/generics';
import type { TypeData } from '../model/metadata';
import type { AssistedStep, ServiceStep, Step } from '../model/plan';
import { isSuspectedOnReading } from '../model/read-faults';
import { isShown } from '../model/steps';
import { NONE } from '../model/types';
import type { Definition } from '../read/definition';
import { planDependency } from './dependencies';
import { hooksOf, initializersOf } from './initializers';
import { broken } from './new-steps';
import { PLAIN, PlanningFailure, type Consumer, type Planning, type Site, type Modifiers } from './planning';

/** Plans a dependency. If a function of the user's throws, that is a fault of this dependency alone. */
export function planOrFault(planner: Planning, type: TypeData, site: Site, modifiers: Modifiers): Step {
  try {
    return modifiers.element ? planner.serve(modifiers.element, site) : planDependency(planner, type, site, modifiers);
  } catch (error) {
    if (error instanceof PlanningFailure) return broken(planner, type, error.fault);
    throw error;
  }
}

/** Returns whether every member was a key that left nothing to decide. */
export function planMembers(consumer: Consumer, definition: Definition): boolean {
  const { planner, step } = consumer;
  try {
    const initializers = initializersOf(planner, step);
    for (let i = 0; i < initializers.length; i++) step.depth = Math.max(step.depth, initializers[i].depth);
    step.hooks = hooksOf(planner, initializers, definition.hooks, step.binding);
    const isPlain = planInputs(consumer, definition.members);
    recordFaults(planner, step, definition);
    return isPlain;
  } catch (error) {
    // The step stays in the plan, and a later request must not take it for one that needs nothing.
    planner.observations.faults.add(step, { kind: 'reading-threw', binding: step.binding, context: { error } });
    throw error;
  }
}

function planInputs(consumer: Consumer, members: readonly Member[]): boolean {
  const { planner, step, within } = consumer;
  const { module } = step.binding;
  const mayBePlain = step.inner === undefined && within.length === 0;
  const inputs = new Array<Step>(members.length);
  let isPlain = true;
  let assisted = 0;
  for (let i = 0; i < members.length; i++) {
    const { type, name } = members[i];
    let input = mayBePlain ? planner.plainSteps.ofKey(type, module) : undefined;
    if (input === undefined) {
      isPlain = false;
      const closed = type.args !== undefined || type.id === 'param' ? substitute(type, step.typeArguments) : type;
      input = planOrFault(planner, closed, { consumer, member: name, within, module, reportTo: step }, PLAIN);
      if (input.kind === 'Assisted') (input as Draft<AssistedStep>).position = assisted++;
    }
    inputs[i] = input;
  }
  step.members = members;
  step.inputs = members.length === 0 ? NONE : inputs;
  return isPlain;
}

function recordFaults({ observations }: Planning, step: ServiceStep, definition: Definition): void {
  const { faults, suspicions } = observations;
  const { binding, inner } = step;
  for (let i = 0; i < definition.faults.length; i++) {
    const fault = definition.faults[i];
    (isSuspectedOnReading(fault) ? suspicions : faults).add(step, fault);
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
