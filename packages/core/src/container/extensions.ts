/** What Tenon's other packages need of containers and scopes, beyond the public API. */
import type { Code } from '../diagnostics/diagnostic';
import { createError } from '../diagnostics/error';
import type { Node } from '../graph/node';
import { AWAITS } from '../graph/traits';
import { eagerInputs, reach, survey } from '../graph/walk';
import type { Binding } from '../model/binding';
import type { Resolvable } from '../model/keys';
import { kindOf } from '../read/requests';
import { runIn } from '../scope/ambient';
import { entryFor } from '../resolve/deferred';
import { countHolds, onRelease } from '../scope/holds';
import { BUILDING, type ScopeState } from '../scope/state';
import type { Container, Scope } from './api';
import { RootScope } from './container';
import { requestedType } from './entries';

function rootOf(container: Container): RootScope {
  if (container instanceof RootScope) return container;
  throw createError(
    'invalid-registration',
    `a container was expected, and this is ${kindOf(container)}.`,
    'pass a Container.',
  );
}

export function addBinding(container: Container, binding: Binding): void {
  rootOf(container).add(binding, 'a provider');
}

/** Throws if what a dependency needs has an error. `async` says whether it may need `getAsync`. */
export function checkDependency(container: Container, request: Resolvable<unknown>): { async: boolean } {
  const { node } = rootOf(container).lock().find([request], 'getAsync');
  const isPending = (each: Node): boolean => (each.traits & AWAITS) !== 0 && instanceOf(each) === undefined;
  const pending = reach([node].filter(isPending), (each) => eagerInputs(each).filter(isPending));
  return { async: [...pending.keys()].some((each) => each.isAsync) };
}

/** The instance of a singleton that has been built. */
export function instanceOf({ lifetime, cell }: Node): unknown {
  return lifetime === 'singleton' && cell!.value !== BUILDING ? cell!.value : undefined;
}

/** Builds a synchronous singleton that `start` has put off. */
export function buildSingleton(container: Container, node: Node): void {
  entryFor(node).getIn(rootOf(container));
}

/** What has been registered in this container itself. */
export function bindingsOf(container: Container): readonly Binding[] {
  return rootOf(container).bindings;
}

/** Verifies, and gives the services, each after those that it needs. */
export function servicesOf(container: Container): Node[] {
  const { nodes } = rootOf(container).verified();
  // In a loop, the one behind a Lazy or a Factory comes last.
  return survey(nodes, undefined, eagerInputs).nodes.filter((node) => node.lifetime && !node.template);
}

/** Plans a dependency, with no check and no lock. */
export function previewOf(container: Container, request: Resolvable<unknown>): Node {
  return rootOf(container)
    .preview()
    .request(requestedType([request], 'get'));
}

export function verifyExcept(container: Container, ignored: readonly Code[]): void {
  rootOf(container).verified(ignored);
}

/** As `scope.run`, but for a disposed scope too: it is then a resolve in `fn` that fails. */
export function enterScope<R>(scope: Scope, fn: () => R): R {
  return runIn(scope as unknown as ScopeState, fn);
}

export function holdsOn(scope: Scope): number {
  return countHolds(scope as unknown as ScopeState);
}

/** Calls back each time that the last hold on a scope is released. */
export function watchHolds(scope: Scope, callback: () => void): void {
  onRelease(scope as unknown as ScopeState, callback);
}
