/** Joins the runtime to the planner, the checks and the messages, none of which it imports. */
import { noClassForFamily } from '../explain/misuse/containers';
import { argumentCountError, explainRunFault } from '../explain/running';
import type { FamilyStep, Plan, Step } from '../model/plan';
import { takesArguments } from '../model/steps';
import { plannerOf } from '../plan/planner';
import { dataOf, isClass } from '../read/classes';
import { typeDeclaresDisposer } from '../read/disposers';
import type { Host } from '../runtime/host';
import type { Runtime } from '../runtime/state';
import type { Checker } from './checker';

/** What a locked container hangs on its planner, for those who have only a step. */
export interface PlanOwner {
  readonly checker: Checker;
  readonly runtime: Runtime;
}

function ownerOf(plan: Plan): PlanOwner {
  return plannerOf(plan).container as PlanOwner;
}

/** The step at which each failed resolve stopped. */
export const culprits = new WeakMap<Error, Step | undefined>();

/** Throws unless a step takes this many arguments. `caller` names who passes them. */
export function expectArguments(step: Step, count: number, caller: string): void {
  if ((count > 0 || step.assisted.length > 0) && !takesArguments(step, count))
    throw argumentCountError(step, caller, count);
}

function formOf(family: FamilyStep, cls: unknown): Step {
  if (!isClass(cls)) throw noClassForFamily(family.key, cls);
  const step = plannerOf(family.plan).formOf(family, cls);
  ownerOf(family.plan).checker.check(step);
  expectArguments(step, 0, 'a Family');
  return step;
}

export const HOST: Host = {
  runtimeOf: (plan) => ownerOf(plan).runtime,
  formOf,
  changes: (plan, step) => plannerOf(plan).changes(step),
  declaresDisposer: ({ binding, key }) => typeDeclaresDisposer(binding, key),
  wireOf(cls) {
    const data = dataOf(cls);
    // Format 1 has one even for a constructor that gives its instance a disposer, which would then be missed.
    return data && data.$tenon > 1 ? data.wire : undefined;
  },
  explain(fault, way) {
    const error = explainRunFault(fault, way);
    culprits.set(error, fault.kind === 'several' ? culprits.get(fault.errors[0]) : way.at(-1));
    return error;
  },
  report: (error) => console.error(error),
};
