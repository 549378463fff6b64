import type { Class } from '../model/binding';
import type { Wire } from '../model/metadata';
import type { FamilyStep, Plan, ServiceStep, Step } from '../model/plan';
import type { RunFault } from '../model/run-faults';

/** All that the runtime cannot learn from a plan. `container/` supplies it. */
export interface Host {
  /** The `Runtime` of the container that has this plan. */
  runtimeOf(plan: Plan): object;
  /** Plans and checks the form of a Family for what its `for()` was given. Throws if there is none. */
  formOf(family: FamilyStep, cls: unknown): Step;
  /** Whether the container of `plan` would build a scoped service of a parent in another way. */
  changes(plan: Plan, step: ServiceStep): boolean;
  /** Whether the type of a service has a disposer. */
  declaresDisposer(step: ServiceStep): boolean;
  /** The `new` expression that the compiler wrote for a class. */
  wireOf(cls: Class): Wire | undefined;
  /** The error that users get. `way` leads from what was asked for to where the fault is. */
  explain(fault: RunFault, way: readonly Step[]): Error;
  /** Takes an error that has no caller left to go to. */
  report(error: unknown): void;
}
