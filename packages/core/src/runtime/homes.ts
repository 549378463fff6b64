/** Which scope keeps a shared instance. */
import type { ServiceStep } from '../model/plan';
import { spansAwaits } from './ambient';
import { Failure } from './failure';
import { EVERY_TAG, type Runtime, type ScopeState } from './state';

export function keeperOf(service: ServiceStep, scope: ScopeState): ScopeState {
  if (service.lifetime === 'singleton') return scope.runtime.keeperOf(service.home!);
  const { tag } = service;
  let keeper = scope;
  if (tag !== undefined)
    while (keeper.isScope && keeper.tag !== tag && keeper.tag !== EVERY_TAG) keeper = keeper.parent!;
  if (!keeper.isScope)
    throw new Failure({ kind: 'no-scope', service, isInOtherScope: scope.isScope, spansAwaits: spansAwaits() });
  if (isChangedIn(keeper.runtime, service)) throw new Failure({ kind: 'changed-in-child', service });
  return keeper;
}

/** A scope that inherits a value keeps it, so that nobody can set another one there after it was read. */
export function readScopeValue(service: ServiceStep, scope: ScopeState): unknown {
  const keeper = keeperOf(service, scope);
  const home = service.home!;
  for (let at = keeper; at.isScope; at = at.parent!) {
    const value = at.read(home);
    if (value === undefined) continue;
    for (let inner = keeper; inner !== at; inner = inner.parent!) inner.write(home, value);
    return value;
  }
  throw new Failure({ kind: 'no-value', service });
}

/** Whether a child container plans a parent's service differently. */
function isChangedIn(runtime: Runtime, service: ServiceStep): boolean {
  const { plan, host } = runtime;
  if (plan.depth <= service.plan.depth) return false;
  const known = (runtime.changes ??= new Map<ServiceStep, boolean>());
  if (!known.has(service)) known.set(service, host.changes(plan, service));
  return known.get(service)!;
}
