/** Which instances a scope has to dispose, and how. */
import type { Node } from '../graph/node';
import { DISPOSERS, isDisposable } from '../graph/traits';
import type { Callback } from '../model/binding';
import { identityOf, isObject } from '../model/types';
import { isClass } from '../read/classes';
import { ambientScope } from './ambient';
import { own } from './disposal';
import { forwardsTo, hasMember, isKnownProxy, shareMethod, type Members } from './members';
import type { ScopeState } from './state';

/** Whether the type of a service says that it has a disposer. */
export function declaresDisposer(node: Node): boolean {
  const { provider } = node.binding!;
  if (provider?.kind !== 'factory') return isDisposable(node);
  const cls = identityOf(node.key);
  const isDeclared = (provider.call as { disposable?: true } | undefined)?.disposable;
  return isDeclared ?? (isClass(cls) && DISPOSERS.some((key) => key in cls.prototype));
}

/** For an instance that does not show the disposer that its type declares: a Proxy, or one that assigns it later. */
function callDeclaredDisposer(instance: unknown): unknown {
  let refusal: { error: unknown } | undefined;
  for (const key of DISPOSERS) {
    let method: unknown;
    try {
      method = (instance as Members)[key];
    } catch (error) {
      refusal = { error };
    }
    if (typeof method === 'function') return method.call(instance);
  }
  if (refusal) throw refusal.error;
  return undefined;
}

function disposerOf(instance: object, node: Node): Callback | undefined {
  for (const key of DISPOSERS) {
    const method = hasMember(instance, key) && (instance as Members)[key];
    if (typeof method === 'function') return (): unknown => method.call(instance);
  }
  return declaresDisposer(node) ? callDeclaredDisposer : undefined;
}

/** Makes a scope the owner of a new instance, unless that has an owner or needs none. `inputs` are what it was given. */
export function adopt(scope: ScopeState, node: Node, instance: unknown, inputs: readonly unknown[]): void {
  const { onDispose, externallyOwned } = node.binding!;
  if (!isObject(instance)) {
    if (onDispose) own(ownerFor(scope), { subject: node, instance, dispose: onDispose });
    return;
  }
  const dispose = externallyOwned ? undefined : (onDispose ?? disposerOf(instance, node));
  if (!dispose && !externallyOwned && node.lifetime !== 'singleton') return;
  const { leases } = scope.root;
  if (leases.has(instance) || (node.kind === 'factory' && isLent(instance, scope))) return;
  leases.add(instance);
  if (dispose && (onDispose || !wrapsOwned(instance, node, inputs, scope)))
    own(ownerFor(scope), { subject: node, instance, dispose });
}

/** A resolve that expected nothing to dispose has not looked for the ambient scope, and borrows the spare loose one. */
function ownerFor(scope: ScopeState): ScopeState {
  if (scope.kind !== 'loose') return scope;
  const { root } = scope;
  const ambient = ambientScope(root);
  if (ambient && !ambient.isClosed) return ambient;
  if (root.spare === scope) root.spare = root.spawn('loose');
  return scope;
}

/** Whether it is one of the scopes around, or is kept in one, as a scope value is. */
function isLent(instance: object, scope: ScopeState): boolean {
  for (let at: ScopeState | undefined = scope; at; at = at.parent)
    if (at.asDependency() === instance || at.keeps(instance)) return true;
  return false;
}

/** Whether disposing it would dispose an instance that has an owner already, as a tracing Proxy around a pool would. */
function wrapsOwned(instance: object, node: Node, inputs: readonly unknown[], scope: ScopeState): boolean {
  const key = DISPOSERS.find((each) => hasMember(instance, each));
  const wraps = (inner: unknown): boolean => {
    if (!isObject(inner) || !(scope.root.leases.has(inner) || isLent(inner, scope))) return false;
    return forwardsTo(instance, inner, key ?? 'dispose');
  };
  if (inputs.some(wraps)) return true;

  // What a factory resolves for itself is not among its inputs, but some scope around owns it.
  const resolves = node.inputs.some((input) => input.isDeferred || input.kind === 'Scope');
  if (!key || !resolves || !isKnownProxy(instance)) return false;
  for (let at: ScopeState | undefined = scope; at; at = at.parent) {
    for (const { instance: inner } of at.ledger?.owned ?? [])
      if (isObject(inner) && shareMethod(instance, inner, key) && wraps(inner)) return true;
  }
  return false;
}
