/** How a scope ends. */
import { TenonError } from '../diagnostics/error';
import { toDiagnostic, type Fault } from '../diagnostics/fault';
import { summarise } from '../diagnostics/format';
import { MAX_NESTING } from '../diagnostics/limits';
import { isThenable } from './members';
import { ledgerOf, type Holding, type Ledger, type ScopeState } from './state';
import { Activity, unlessLooping, type Work } from './waiting';

type Failed = [name: string, error: unknown][];

export const DONE: Promise<void> = Promise.resolve();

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
    subject: { name: 'what a failed resolve had built' },
    instance: undefined,
    inner: scope,
    dispose: (): Promise<void> => done.then(rethrow),
  };
  // Once the container has ended, no caller is left to tell.
  if (scope === heir) return done.then(rethrow).catch(console.error);
  own(heir, holding);
  return done.then(() => void (failed.length || owned.delete(holding)));
}

/** Disposes these holdings of a scope that goes on. */
export async function disposeSome(scope: ScopeState, holdings: readonly Holding[]): Promise<void> {
  const part = scope.spawn('owned');
  for (const holding of holdings) if (scope.ledger!.owned.delete(holding)) own(part, holding);
  await endScope(part);
}

/** For users' code, which may be what the disposal has to wait for. */
export function dispose(scope: ScopeState): Promise<void> {
  const outcome = endScope(scope);
  if (outcome === DONE || !Activity.current) return outcome;
  return unlessLooping(outcome, {
    waitsFor: () => [scope.ledger],
    names: () => [`${scope.isScope ? 'scope' : 'container'}.dispose()`],
    fix: 'call dispose() without awaiting it there, or call it from outside. The disposal goes on.',
    abandon: () => void outcome.catch(console.error),
  });
}

export function endScope(scope: ScopeState): Promise<void> {
  const { ledger } = scope;
  if (ledger === undefined) {
    scope.close();
    scope.empty();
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

function callDisposer(ledger: Ledger, { subject, instance, dispose: disposer, inner }: Holding): unknown {
  ledger.disposing = true;
  disposersOnStack++;
  try {
    const activity = inner ? undefined : new Activity(subject);
    ledger.current = activity ?? inner!.ledger;
    return activity ? activity.run(() => disposer(instance)) : disposer(instance);
  } finally {
    ledger.disposing = false;
    disposersOnStack--;
  }
}

/** It awaits only what is asynchronous, so that synchronous disposers have run when `dispose()` returns. */
async function release(scope: ScopeState, ledger: Ledger, failed: Failed): Promise<void> {
  while (ledger.runs?.size) await Promise.allSettled(ledger.runs.keys());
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
      const { subject, instance } = holding;
      // A pool may hand the instance out again as soon as it has it back.
      scope.root.leases.delete(instance as object);
      try {
        const result = callDisposer(ledger, holding);
        if (isThenable(result)) await result;
      } catch (error) {
        const inner = error instanceof TenonError ? reports.get(error) : undefined;
        for (const each of inner ?? ([[subject.name, error]] as Failed)) failed.push(each);
      }
    }
  }
  ledger.disposed = true;
  ledger.current = undefined;
  scope.empty();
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
export function track(scope: ScopeState, ended: Promise<unknown>, run: Work): void {
  for (let waiter = scope; ; waiter = waiter.parent!) {
    const runs = (ledgerOf(waiter).runs ??= new Map());
    runs.set(ended, run);
    void ended.then(() => runs.delete(ended));
    if (waiter.kind === 'root' || waiter.kind === 'scope') return;
  }
}
