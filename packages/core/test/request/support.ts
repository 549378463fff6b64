import { Container, type TenonError } from '@tenon/core';
import { WorkContext } from '@tenon/core/request';

export function gate() {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { open, opened };
}

/** Enough turns of the event loop for a scope that nothing holds to be disposed. */
export async function idle() {
  for (let turn = 0; turn < 6; turn++) await new Promise(setImmediate);
}

export async function until(condition: () => unknown) {
  for (let tries = 0; !condition(); tries++) {
    if (tries === 5000) throw new Error(`This never held: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 2));
  }
}

export const aborted = (signal: AbortSignal) =>
  signal.aborted ? Promise.resolve() : new Promise<unknown>((resolve) => signal.addEventListener('abort', resolve));

/** A container with a unit of work, and the log of what became of each one. No time limit can hide a stuck scope. */
export function bank() {
  const log: string[] = [];
  const reports: TenonError[] = [];

  class Unit {
    isDisposed = false;
    constructor(readonly context: WorkContext) {}
    write() {
      log.push(this.isDisposed ? 'write after disposal' : 'write');
      this.context.beforeSend(async () => (await idle(), log.push('commit')));
      return this;
    }
    dispose() {
      this.isDisposed = true;
      log.push(`disposed ${this.context.outcome}`);
    }
  }

  const container = new Container();
  container.register(Unit, [WorkContext]).scoped();
  const onError = (error: Error) => (
    reports.push(error as TenonError),
    log.push((error as TenonError).code ?? error.message)
  );
  const options = { onError, grace: Infinity, deadline: Infinity };
  return { container, Unit, unit: () => container.get(Unit), log, reports, options };
}
