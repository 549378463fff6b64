/** What Tenon's other packages need of containers and scopes, beyond the public API. */
import type { Code } from '../diagnostics/diagnostic';
import { createError } from '../diagnostics/error';
import { AWAITS } from '../graph/traits';
import type { Binding } from '../model/binding';
import type { Resolvable } from '../model/keys';
import { kindOf } from '../read/requests';
import { runIn } from '../scope/ambient';
import { countHolds, onRelease } from '../scope/holds';
import type { ScopeState } from '../scope/state';
import type { Container, Scope } from './api';
import { RootScope } from './container';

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
  return { async: (rootOf(container).lock().find([request], 'getAsync').node.traits & AWAITS) !== 0 };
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
