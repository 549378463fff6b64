/** Which instances a scope has to dispose, and how. */
import type { ServiceStep } from '../model/plan';
import { isDeferred } from '../model/steps';
import { DISPOSERS, isObject } from '../model/types';
import { ambientScope } from './ambient';
import { own } from './disposal';
import { disposerOf } from './disposers';
import { forwardsTo, hasMember, isKnownProxy, shareMethod } from './members';
import type { ScopeState } from './state';

/** Makes a scope the owner of a new instance, unless that has an owner or needs none. `inputs` are what it was given. */
export function adopt(scope: ScopeState, step: ServiceStep, instance: unknown, inputs: readonly unknown[]): void {
  // A registered value has had its owner since the container locked.
  if (step.kind === 'value') return;
  const { onDispose, externallyOwned } = step.binding;
  if (!isObject(instance)) {
    if (onDispose) own(ownerFor(scope), step, instance, onDispose);
    return;
  }
  const { claimed } = scope.runtime;
  if (externallyOwned) return void (isKept(instance, scope) || claimed.add(instance));
  const dispose = onDispose ?? disposerOf(instance, step, scope.runtime);
  if (dispose === undefined || claimed.has(instance) || isKept(instance, scope)) return;
  claimed.add(instance);
  if (onDispose || !wrapsOwned(instance, step, inputs, scope)) own(ownerFor(scope), step, instance, dispose);
}

/**
 * The scope that is to own a new disposable instance. A resolve that expected nothing to dispose runs in the idle
 * `call` scope, and has not looked for the ambient scope yet.
 */
export function ownerFor(scope: ScopeState): ScopeState {
  if (scope.kind !== 'call') return scope;
  const { runtime } = scope;
  const ambient = ambientScope(runtime);
  if (ambient && !ambient.isClosed) return ambient;
  if (runtime.idleCall === scope) runtime.idleCall = runtime.root.spawn('call');
  return scope;
}

/** Whether it is one of the scopes around, or is kept in one, as a singleton or a scope value is. */
function isKept(instance: object, scope: ScopeState): boolean {
  for (let at: ScopeState | undefined = scope; at; at = at.parent)
    if (at.asDependency() === instance || at.keeps(instance)) return true;
  return false;
}

/** Whether disposing it would dispose an instance that has an owner already, as a tracing Proxy around a pool would. */
function wrapsOwned(instance: object, step: ServiceStep, inputs: readonly unknown[], scope: ScopeState): boolean {
  // A constructor that returns an instance of its class has not returned a wrapper.
  if (step.cls && Object.getPrototypeOf(instance) === step.cls.prototype) return false;
  const key = DISPOSERS.find((each) => hasMember(instance, each));
  const wraps = (inner: unknown): boolean =>
    isObject(inner) &&
    (scope.runtime.claimed.has(inner) || isKept(inner, scope)) &&
    forwardsTo(instance, inner, key ?? 'dispose');
  if (inputs.some(wraps)) return true;

  // What a factory resolves for itself is not among its inputs, but some scope around owns it.
  const resolves = step.inputs.some((input) => isDeferred(input) || input.kind === 'Scope');
  if (!key || !resolves || !isKnownProxy(instance)) return false;
  for (let at: ScopeState | undefined = scope; at; at = at.parent) {
    for (const { instance: inner } of at.cleanup?.resources.newestFirst() ?? [])
      if (isObject(inner) && shareMethod(instance, inner, key) && wraps(inner)) return true;
  }
  return false;
}
