/** Knows which factory, hook or disposer the running code is part of. `self-waits.ts` needs that. */
import type { Subject } from '../model/run-faults';
import { isThenable } from './members';
import { newStorage, type Storage } from './platform';
import type { Work } from './state';

/** The name of the stack frame that awaits an activity. A minifier leaves a quoted key alone. */
const FRAME = 'Tenon awaits';
const frames = {
  // Bun gives a method with a computed key no name.
  async 'Tenon awaits'(result: unknown, end: () => void): Promise<unknown> {
    try {
      return await result;
    } finally {
      end();
    }
  },
};

let context: Storage<Activity> | undefined;
let running = 0;

/** Before Node 24, a storage in use slows down every promise of the process. */
function switchOffIfIdle(): void {
  try {
    if (!running) context?.disable?.();
  } catch {
    // An edge runtime has the method only to refuse it, and needs none.
  }
}

export function currentActivity(): Activity | undefined {
  const activity = running ? context?.getStore() : undefined;
  return activity?.subject && activity;
}

/** One call of users' code that Tenon awaits. */
export class Activity implements Work {
  readonly waits = new Set<Work>();

  /** `subject` is dropped when the call ends, since a timer that it started keeps this object. */
  constructor(public subject: Subject | undefined) {}

  static get current(): Activity | undefined {
    return currentActivity();
  }

  waitsFor(): Iterable<Work> {
    return this.waits;
  }

  /** Gives what `fn` returns; or, in place of a thenable, a promise. */
  run(fn: () => unknown): unknown {
    context ??= newStorage();
    const end = (): void => {
      this.subject = undefined;
      if (!--running) void Promise.resolve().then(switchOffIfIdle);
    };
    let isPending = false;
    running++;
    try {
      const result = context ? context.run(this, fn) : fn();
      isPending = isThenable(result);
      return isPending ? frames[FRAME](result, end) : result;
    } finally {
      if (!isPending) end();
    }
  }

  /** Whether it awaits a promise, given the functions that do and how long the promise has been pending. */
  awaits(callers: readonly (string | null)[], _milliseconds: number): boolean {
    return callers.includes(FRAME);
  }
}
