/** Finds the disposer of an instance: one that it has, or else one that its type declares. */
import type { Callback } from '../model/binding';
import type { ServiceStep } from '../model/plan';
import { DISPOSERS } from '../model/types';
import { hasMember, type Members } from './members';
import type { Runtime } from './state';

/** For an instance that does not show the disposer that its type declares: a Proxy, or one that assigns it later. */
function callDeclaredDisposer(instance: unknown): unknown {
  const refusals: unknown[] = [];
  for (const key of DISPOSERS) {
    let method: unknown;
    try {
      method = (instance as Members)[key];
    } catch (error) {
      refusals.push(error);
    }
    if (typeof method === 'function') return method.call(instance);
  }
  if (refusals.length) throw refusals.pop();
  return undefined;
}

/** It is asked for each instance, and to read a class takes longer than to build it. */
function declaresDisposer(step: ServiceStep, runtime: Runtime): boolean {
  const known = (runtime.declaredDisposers ??= new WeakMap());
  let declares = known.get(step);
  if (declares === undefined) known.set(step, (declares = runtime.host.declaresDisposer(step)));
  return declares;
}

/** A quick look that can only err towards yes. */
export function mayHaveDisposer(instance: object): boolean {
  try {
    for (let i = 0; i < DISPOSERS.length; i++) if (DISPOSERS[i] in instance) return true;
    return false;
  } catch {
    return true;
  }
}

export function disposerOf(instance: object, step: ServiceStep, runtime: Runtime): Callback | undefined {
  for (let i = 0; i < DISPOSERS.length; i++) {
    const method = hasMember(instance, DISPOSERS[i]) && (instance as Members)[DISPOSERS[i]];
    if (typeof method === 'function') return (): unknown => method.call(instance);
  }
  return declaresDisposer(step, runtime) ? callDeclaredDisposer : undefined;
}
