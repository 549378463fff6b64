/** How a scope ends. Nothing is awaited that is not asynchronous, so synchronous disposers have run on return. */
import type { Callback } from '../model/binding';
import { MAX_NESTING } from '../model/limits';
import type { ServiceStep } from '../model/plan';
import type { DisposalError, Subject } from '../model/run-faults';
import { Activity } from './activity';
import { disposerOf } from './disposers';
import { refusal } from './failure';
import { isThenable } from './members';
import { unlessLooping } from './self-waits';
import { cleanupOf, type Cleanup, type Resource, type Runtime, type ScopeState, type Work } from './state';

export const DONE: Promise<void> = Promise.resolve();

/** Gives a scope something to dispose. */
export function own(
  scope: ScopeState,
  subject: Subject | undefined,
  instance: unknown,
  dispose: Callback | undefined,
  inner?: ScopeState,
): Resource {
  const resource = { previous: undefined, next: undefined, subject, instance, dispose, inner };
  const cleanup = cleanupOf(scope);
  cleanup.resources.add(resource);
  // The instance was finished after its scope had ended, as when a constructor disposes the scope.
  if (cleanup.isDone) void discard(scope);
  return resource;
}

/** Makes the disposal of a scope wait for an asynchronous resolve. The result is to be called when that has ended. */
export function track(scope: ScopeState, run: Work): () => void {
  let end!: () => void;
  const ended = new Promise<void>((resolve) => (end = resolve));
  for (let waiter = scope; ; waiter = waiter.parent!) {
    const runs = (cleanupOf(waiter).runs ??= new Map());
    runs.set(ended, run);
    void ended.then(() => runs.delete(ended));
    if (waiter.kind === 'root' || waiter.kind === 'scope') return end;
  }
}

/** Leaves all that a `call` scope has made to the caller. */
export function leaveToCaller({ resources, scope }: Cleanup): void {
  for (let resource = resources.last; resource !== undefined; resource = resources.last) {
    resources.remove(resource);
    scope.runtime.claimed.delete(resource.instance as object);
  }
}

/**
 * Disposes what a failed resolve had made. No caller awaits this, so the disposal of `owner` waits for it and reports
 * its errors.
 */
export function discard(scope: ScopeState, owner: ScopeState = scope.runtime.root): Promise<void> {
  if (!scope.cleanup) return DONE;
  const errors: DisposalError[] = [];
  const done = release(scope.cleanup, errors) ?? DONE;
  const outcome = (): Promise<void> => done.then(() => throwAll(scope, errors));
  if (scope === owner) return outcome().catch(scope.runtime.host.report);
  const resource = own(owner, undefined, undefined, outcome, scope);
  return done.then(() => void (errors.length || owner.cleanup!.resources.remove(resource)));
}

/** Ends a scope for a user's call. It rejects if the disposal waits for the very code that awaits it. */
export function dispose(scope: ScopeState): Promise<void> {
  const outcome = endScope(scope);
  return outcome === undefined ? DONE : unlessItWaitsForCaller(outcome, scope);
}

function unlessItWaitsForCaller(outcome: Promise<void>, scope: ScopeState): Promise<void> {
  return unlessLooping(outcome, {
    waitsFor: () => [scope.cleanup],
    subjects: () => [{ name: `${scope.isScope ? 'scope' : 'container'}.dispose()` }],
    explain: (wait) => refusal(scope, { kind: 'self-wait', on: 'disposal', ...wait }),
    abandon: () => void outcome.catch(scope.runtime.host.report),
  });
}

/** Gives a promise only if there is something to wait for, or an error to reject with. */
export function endScope(scope: ScopeState): Promise<void> | undefined {
  const { cleanup } = scope;
  if (cleanup !== undefined) return endWithCleanup(cleanup);
  scope.close();
  scope.empty();
  return undefined;
}

function endWithCleanup(cleanup: Cleanup): Promise<void> | undefined {
  // A disposer that disposes its own scope must not wait for itself.
  if (cleanup.isInDisposer) return undefined;
  if (cleanup.disposal) return cleanup.disposal;
  const errors: DisposalError[] = [];
  const done = begin(cleanup, errors) ?? (errors.length ? DONE : undefined);
  return done?.then(() => throwAll(cleanup.scope, errors));
}

function begin(cleanup: Cleanup, errors: DisposalError[]): Promise<void> | undefined {
  cleanup.disposal = DONE;
  const open = [cleanup];
  for (const { scope, nested } of open) {
    scope.close();
    for (let each = nested.last; each !== undefined; each = each.previous) if (!each.scope.closed) open.push(each);
  }
  const done = release(cleanup, errors);
  if (done) cleanup.disposal = done;
  return done;
}

let disposersOnStack = 0;

function release(cleanup: Cleanup, errors: DisposalError[]): Promise<void> | undefined {
  // An `Owned` ends inside the disposal of its holder, and a chain of them can be any length.
  if (cleanup.runs?.size || cleanup.nested.last || disposersOnStack > MAX_NESTING) return releaseLater(cleanup, errors);
  const wait = disposeUntilAsync(cleanup, errors);
  return wait && disposeRest(wait, cleanup, errors);
}

async function releaseLater(cleanup: Cleanup, errors: DisposalError[]): Promise<void> {
  while (cleanup.runs?.size) await Promise.allSettled(cleanup.runs.keys());
  for (const nested of cleanup.nested.newestFirst()) {
    // The await also keeps the stack flat, however deep scopes nest.
    await DONE;
    await (nested.disposal ?? begin(nested, errors));
  }
  await disposeRest(DONE, cleanup, errors);
}

async function disposeRest(first: Promise<unknown>, cleanup: Cleanup, errors: DisposalError[]): Promise<void> {
  for (let wait: Promise<unknown> | undefined = first; wait; wait = disposeUntilAsync(cleanup, errors)) await wait;
}

/** Calls the disposers, newest first, until one returns a promise. What it then gives never rejects. */
function disposeUntilAsync(cleanup: Cleanup, errors: DisposalError[]): Promise<unknown> | undefined {
  const { resources, scope } = cleanup;
  for (let resource = resources.last; resource !== undefined; resource = resources.last) {
    const { subject } = resource;
    resources.remove(resource);
    cleanup.isInDisposer = true;
    disposersOnStack++;
    try {
      const dispose = takeDisposer(resource, scope.runtime);
      const wait = dispose && callDisposer(dispose, resource, cleanup);
      if (wait) return wait.catch((error) => note(errors, subject, error));
    } catch (error) {
      note(errors, subject, error);
    } finally {
      cleanup.isInDisposer = false;
      disposersOnStack--;
    }
  }
  cleanup.isDone = true;
  cleanup.disposer = undefined;
  scope.empty();
  scope.parent?.cleanup?.nested.remove(cleanup);
  return undefined;
}

function takeDisposer({ subject, instance, dispose }: Resource, runtime: Runtime): Callback | undefined {
  const { claimed } = runtime;
  // A pool may hand the instance out again as soon as it has it back.
  if (dispose) claimed.delete(instance as object);
  if (dispose || claimed.has(instance as object)) return dispose;
  claimed.add(instance as object);
  return disposerOf(instance as object, subject as ServiceStep, runtime);
}

/** An activity takes microseconds, so a disposer that was synchronous the last time is called without one. */
function callDisposer(
  dispose: Callback,
  { subject, instance, inner }: Resource,
  cleanup: Cleanup,
): Promise<unknown> | undefined {
  const { synchronous } = cleanup.scope.runtime;
  const activity = inner || synchronous.has(subject!) ? undefined : new Activity(subject);
  cleanup.disposer = activity ?? inner?.cleanup;
  const result = activity ? activity.run(() => dispose(instance)) : dispose(instance);
  if (isThenable(result)) {
    synchronous.delete(subject!);
    return Promise.resolve(result);
  }
  if (activity) synchronous.add(subject!);
  return undefined;
}

/** What each of Tenon's errors stands for, so that the errors of an `Owned` join its holder's in one flat list. */
const reported = new WeakMap<object, readonly DisposalError[]>();

function note(errors: DisposalError[], subject: Subject | undefined, error: unknown): void {
  for (const each of reported.get(error as object) ?? [[subject, error] as const]) errors.push(each);
}

function throwAll(scope: ScopeState, errors: readonly DisposalError[]): void {
  if (!errors.length) return;
  const error = refusal(scope, { kind: 'disposal-failed', errors });
  reported.set(error, errors);
  throw error;
}
