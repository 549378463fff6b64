/** What Tenon's other packages need of containers and scopes, beyond the public API. */
import type { Code } from '../diagnostics/diagnostic';
import { notAContainer } from '../explain/misuse/containers';
import { selfWaitError } from '../explain/running';
import type { Resolvable } from '../model/keys';
import type { Step } from '../model/plan';
import { coreOf, isAsync, isSingleton } from '../model/steps';
import { AWAITS } from '../model/traits';
import { eagerInputs, reach } from '../model/walk';
import type { Activity } from '../runtime/activity';
import { runIn } from '../runtime/ambient';
import { endScope as end } from '../runtime/disposal';
import { assertOpen } from '../runtime/failure';
import { countHolds, onRelease } from '../runtime/holds';
import { unlessLooping as watch } from '../runtime/self-waits';
import type { ScopeState, Work } from '../runtime/state';
import type { Container, Scope } from './api';
import type { RootScope } from './container';
import { Container as Face, ROOT } from './face';
import { setValue } from './scope';

export function rootOf(container: Container): RootScope {
  if (container instanceof Face) return container[ROOT];
  throw notAContainer(container);
}

/** Throws if what a dependency needs has an error. `async` says whether it may need `getAsync`. */
export function checkDependency(container: Container, request: Resolvable<unknown>): { async: boolean } {
  const root = rootOf(container);
  const { step } = root.lock().find([request], 'getAsync');
  const isPending = (each: Step): boolean => (each.traits & AWAITS) !== 0 && !isBuilt(each, root);
  const pending = reach([step].filter(isPending), (each) => eagerInputs(each).filter(isPending));
  return { async: [...pending.keys()].some(isAsync) };
}

export function isBuilt(step: Step, { runtime }: RootScope): boolean {
  return isSingleton(step) && runtime.singletonAt(step.home!) !== undefined;
}

/** Work of another package that a factory, hook or disposer may come to wait for. */
export interface Awaited extends Work {
  names(): readonly string[];
  /** How to get out of a loop. */
  readonly fix: string;
  /** Called if the caller gets an error in place of the outcome. */
  abandon?(): void;
}

/** Gives the outcome of `work`; or rejects with `cycle`, if that cannot come while the caller awaits it. */
export function unlessLooping<T>(outcome: Promise<T>, work: Awaited, caller?: Activity): Promise<T> {
  const subjects = (): { name: string }[] => work.names().map((name) => ({ name }));
  return watch(outcome, { ...work, subjects, explain: (wait) => selfWaitError(wait, work.fix) }, caller);
}

/** As `scope.dispose()`, but with no promise if the scope has ended on return and nothing threw. */
export function endScope(scope: Scope): Promise<void> | undefined {
  return end(scope as unknown as ScopeState);
}

/** As `scope.set(key, value)` for the scopes of one container, with the key looked up once. */
export function setterFor<T>(container: Container, key: Resolvable<T>): (scope: Scope, value: T) => void {
  const root = rootOf(container);
  const step = coreOf(root.lock().find([key], 'set').step);
  return (scope, value) => {
    const state = scope as unknown as ScopeState;
    if (state.runtime !== root.runtime || step.kind !== 'scope-value') return scope.set(key as never, value as never);
    assertOpen(state);
    setValue(state, step, value);
  };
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
