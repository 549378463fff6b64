/** Errors at run time. The path is collected while an error travels up, so a resolve that succeeds pays nothing for it. */
import type { Step } from '../model/plan';
import type { RunFault } from '../model/run-faults';
import { NONE } from '../model/types';
import type { ScopeState } from './state';

/** Never reaches users' code. It is not changed on the way, since several callers can wait for one build. */
export class Failure {
  constructor(
    readonly fault: RunFault,
    readonly step?: Step,
    readonly inner?: Failure,
  ) {}
}

export function asFailure(error: unknown): Failure {
  return error instanceof Failure ? error : new Failure({ kind: 'threw', error });
}

/** What to throw on, when an error passes through a step. */
export function through(error: unknown, step: Step): Failure {
  const inner = asFailure(error);
  return new Failure(inner.fault, step, inner);
}

/** The error that users get for a fault. */
export function refusal({ runtime }: ScopeState, fault: RunFault, way: readonly Step[] = NONE): Error {
  return runtime.host.explain(fault, way);
}

export function toError(scope: ScopeState, error: unknown): unknown {
  if (!(error instanceof Failure)) return error;
  const way: Step[] = [];
  for (let at: Failure | undefined = error; at?.step; at = at.inner) way.push(at.step);
  return refusal(scope, error.fault, way);
}

/** One error for all that failed side by side. A fault that was met on several ways is in it once. */
export function toOneError(scope: ScopeState, thrown: readonly unknown[]): unknown {
  const distinct = new Map<unknown, unknown>();
  for (const each of thrown) {
    const fault = each instanceof Failure ? each.fault : each;
    if (!distinct.has(fault)) distinct.set(fault, each);
  }
  const errors = [...distinct.values()].map((each) => toError(scope, each) as Error);
  return errors.length === 1 ? errors[0] : refusal(scope, { kind: 'several', errors });
}

export function disposedFault({ isScope, runtime, tag }: ScopeState): RunFault {
  return { kind: 'disposed', what: isScope && !runtime.root.closed ? 'scope' : 'container', tag };
}

export function assertOpen(scope: ScopeState): void {
  if (scope.isClosed) throw refusal(scope, disposedFault(scope));
}
