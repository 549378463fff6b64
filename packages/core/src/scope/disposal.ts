/** Who owns an instance, and how a scope ends. */
import { TenonError } from '../diagnostics/error';
import { toDiagnostic, type Fault } from '../diagnostics/fault';
import { summarise } from '../diagnostics/format';
import { MAX_NESTING } from '../diagnostics/limits';
import type { Node } from '../graph/node';
import type { Callback } from '../model/binding';
import { isObject } from '../model/types';
import { ledgerOf, type Holding, type Ledger, type ScopeState } from './state';

type Failed = [name: string, error: unknown][];
type Disposers = Partial<Record<PropertyKey, unknown>>;

export const DONE: Promise<void> = Promise.resolve();

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && typeof (value as Disposers).then === 'function';
}

export function disposedFault(scope: ScopeState): Fault {
  const what = scope.isScope && !scope.root.closed ? 'scope' : 'container';
  return {
    code: 'scope-disposed',
    message: `the ${what}${what === 'scope' && typeof scope.tag === 'string' ? ` tagged "${scope.tag}"` : ''} has been disposed.`,
    fix:
      what === 'scope'
        ? 'await the work before the scope ends; or keep the scope open with scope.hold(); or give the work a scope of its own with runInScope().'
        : 'dispose the container last, once all work has ended.',
  };
}

export function assertOpen(scope: ScopeState): void {
  if (scope.isClosed) throw new TenonError([toDiagnostic(disposedFault(scope))]);
}

function disposerOf(instance: Disposers): Callback | undefined {
  const method =
    (Symbol.asyncDispose && instance[Symbol.asyncDispose]) ??
    (Symbol.dispose && instance[Symbol.dispose]) ??
    instance.dispose;
  return typeof method === 'function' ? (): unknown => method.call(instance) : undefined;
}

/** Makes a scope the owner of a new instance, unless that has an owner or needs none. */
export function adopt(scope: ScopeState, node: Node, instance: unknown): void {
  const { onDispose, externallyOwned } = node.binding!;
  if (!isObject(instance)) {
    if (onDispose) own(scope, { name: node.name, instance, dispose: onDispose });
    return;
  }
  const dispose = externallyOwned ? undefined : (onDispose ?? disposerOf(instance as Disposers));
  if (!dispose && !externallyOwned && node.lifetime !== 'singleton') return;
  const { leases } = scope.root;
  if (leases.has(instance) || (node.kind === 'factory' && isLent(instance, scope))) return;
  leases.add(instance);
  if (dispose) own(scope, { name: node.name, instance, dispose });
}

/** Whether it is one of the scopes around, or is kept in one, as a scope value is. */
function isLent(instance: object, scope: ScopeState): boolean {
  for (let at: ScopeState | undefined = scope; at; at = at.parent) {
    if (at === instance || at.slots.includes(instance) || (at.guests && [...at.guests.values()].includes(instance)))
      return true;
  }
  return false;
}

export function own(scope: ScopeState, holding: Holding): void {
  const ledger = ledgerOf(scope);
  ledger.owned.add(holding);
  // It was finished after its scope had ended, as when a constructor disposes the scope.
  if (ledger.disposed) void discard(scope);
}

/** Leaves all that a loose scope made to the caller. */
export function giveUp(scope: ScopeState): void {
  if (!scope.ledger) return;
  for (const { instance } of scope.ledger.owned) scope.root.leases.delete(instance as object);
  scope.ledger.owned.clear();
}

/** Disposes what a failed resolve had made. Nobody is there to wait or to be told of an error, so the disposal of `heir` does both. */
export function discard(scope: ScopeState, heir: ScopeState = scope.root): Promise<void> {
  const failed: Failed = [];
  const ledger = scope.ledger;
  if (!ledger) return DONE;
  const done = release(scope, ledger, failed);
  const { owned } = ledgerOf(heir);
  const rethrow = (): void => {
    if (failed.length) throw failure(failed);
  };
  const holding = {
    name: 'what a failed resolve had built',
    instance: undefined,
    dispose: (): Promise<void> => done.then(rethrow),
  };
  if (scope !== heir) own(heir, holding);
  return done.then(() => void (failed.length || owned.delete(holding)));
}

export function dispose(scope: ScopeState): Promise<void> {
  const { ledger } = scope;
  if (ledger === undefined) {
    scope.close();
    return DONE;
  }
  // A disposer that disposes its own scope must not wait for itself.
  if (ledger.disposing) return DONE;
  if (ledger.disposal) return ledger.disposal;
  const failed: Failed = [];
  return end(scope, ledger, failed).then(() => {
    if (failed.length) throw failure(failed);
  });
}

function closeAll(scope: ScopeState): void {
  const open = [scope];
  for (const each of open) {
    each.close();
    for (const nested of each.ledger!.nested) if (!nested.closed) open.push(nested);
  }
}

function end(scope: ScopeState, ledger: Ledger, failed: Failed): Promise<void> {
  ledger.disposal = DONE;
  closeAll(scope);
  return (ledger.disposal = release(scope, ledger, failed));
}

let disposersOnStack = 0;

function callDisposer(ledger: Ledger, { instance, dispose: disposer }: Holding): unknown {
  ledger.disposing = true;
  disposersOnStack++;
  try {
    return disposer(instance);
  } finally {
    ledger.disposing = false;
    disposersOnStack--;
  }
}

/** It awaits only what is asynchronous, so that synchronous disposers have run when `dispose()` returns. */
async function release(scope: ScopeState, ledger: Ledger, failed: Failed): Promise<void> {
  while (ledger.runs?.size) await Promise.allSettled(ledger.runs);
  for (const nested of [...ledger.nested].reverse()) {
    // The await also keeps the stack flat, however deep scopes nest.
    await DONE;
    await (nested.ledger!.disposal ?? end(nested, nested.ledger!, failed));
  }
  // An `Owned` ends inside the disposal of its holder, and a chain of them can be any length.
  if (disposersOnStack > MAX_NESTING) await DONE;
  while (ledger.owned.size) {
    for (const holding of [...ledger.owned].reverse()) {
      if (!ledger.owned.delete(holding)) continue;
      const { name, instance } = holding;
      // A pool may hand the instance out again as soon as it has it back.
      scope.root.leases.delete(instance as object);
      try {
        const result = callDisposer(ledger, holding);
        if (isThenable(result)) await result;
      } catch (error) {
        const inner = error instanceof TenonError ? reports.get(error) : undefined;
        for (const each of inner ?? ([[name, error]] as Failed)) failed.push(each);
      }
    }
  }
  ledger.disposed = true;
  scope.parent?.ledger?.nested.delete(scope);
}

/** What each of our errors stands for, so that the errors of an `Owned` join its holder's in one flat list. */
const reports = new WeakMap<TenonError, Failed>();

function failure(failed: Failed): TenonError {
  const diagnostics = failed.map(([name, error]) =>
    toDiagnostic({
      code: 'disposal-failed',
      message: `disposing ${name} threw: ${summarise(error)}`,
      hints: ['Every other disposer has run.'],
      fix: 'see `errors` for what was thrown, and where.',
    }),
  );
  const error = new TenonError(diagnostics, { errors: failed.map((each) => each[1]) });
  reports.set(error, failed);
  return error;
}

/** Makes the disposal of a scope wait for an asynchronous resolve. */
export function track(scope: ScopeState, run: Promise<unknown>): void {
  let waiter = scope;
  while (waiter.kind === 'loose' || waiter.kind === 'owned') {
    waitFor(waiter, run);
    waiter = waiter.parent!;
  }
  waitFor(waiter, run);
}

function waitFor(scope: ScopeState, run: Promise<unknown>): void {
  const runs = (ledgerOf(scope).runs ??= new Set());
  const forget = (): boolean => runs.delete(run);
  runs.add(run);
  run.then(forget, forget);
}
