/**
 * Finds code that waits for itself: a factory that awaits its own service, or a disposer that awaits its own scope.
 *
 * The async context says which factory, hook or disposer a call came from. It does not say that this code awaits the
 * result: a factory may well start background work that needs its service, and go on. So a loop is an error only once
 * the engine's async stack trace shows that each promise in it is awaited by the code that asked for it.
 */
import type { SelfWait, Subject } from '../model/run-faults';
import { currentActivity, type Activity } from './activity';
import { builtin } from './platform';
import type { Work } from './state';

/** What a caller is about to wait for. */
export interface Target extends Work {
  /** From what the caller has asked for to where that is held up. */
  subjects(): readonly Subject[];
  explain(wait: SelfWait): Error;
  /** Called if the caller gets an error in place of the outcome. */
  abandon?(): void;
}

let serial = 0;

/** A promise that an activity has been given. */
class Wait implements Work {
  readonly serial = serial++;
  isAwaited = false;

  constructor(readonly target: Target) {}

  waitsFor(): Iterable<Work> {
    return [this.target];
  }
}

/** The shortest way from a wait to the activity that has it, through the waits that `follows` accepts. */
function loopOf(wait: Wait, caller: Activity, follows: (other: Wait) => boolean): Work[] | undefined {
  const before = new Map<Work, Work | undefined>([[wait, undefined]]);
  for (const work of before.keys()) {
    for (const next of work.waitsFor())
      if (next && !before.has(next) && (!(next instanceof Wait) || follows(next))) before.set(next, work);
  }
  if (!before.has(caller)) return undefined;
  const loop: Work[] = [];
  for (let at: Work | undefined = caller; at; at = before.get(at)) loop.push(at);
  return loop.reverse();
}

/** The names of the async functions that await the running one. */
function asyncCallers(): (string | null)[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  try {
    Reflect.set(Error, 'stackTraceLimit', Infinity);
    Reflect.set(Error, 'prepareStackTrace', (_: Error, sites: unknown) => sites);
    const sites = new Error().stack as unknown as NodeJS.CallSite[];
    return Array.isArray(sites) ? sites.filter((site) => site.isAsync()).map((site) => site.getFunctionName()) : [];
  } finally {
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
    Reflect.set(Error, 'prepareStackTrace', prepareStackTrace);
  }
}

function loopError(works: readonly Work[], caller: Activity, target: Target, isCertain: boolean): Error {
  const loop = works.flatMap((work) =>
    work instanceof Wait ? work.target.subjects() : ((work as Activity).subject ?? []),
  );
  return target.explain({ caller: caller.subject!, loop, isCertain });
}

/** After this many milliseconds, a loop that cannot be proved is logged. */
const PATIENCE = 10_000;
const LONGEST_PAUSE = 200;

/** It looks again and again, since a caller can get a promise at one time and await it at another. */
async function watch<T>(outcome: Promise<T>, target: Target, caller: Activity): Promise<T> {
  // A test's fake timers replace the globals, and not these.
  const timers = builtin('node:timers') ?? globalThis;
  const wait = new Wait(target);
  let [isSettled, hasWarned] = [false, false];
  let timer: NodeJS.Timeout | undefined;
  let wake = (): void => undefined;
  const settle = (): void => {
    isSettled = true;
    wake();
  };
  outcome.then(settle, settle);
  caller.waits.add(wait);
  try {
    for (let waited = 0, pause = 1; ; pause = Math.min(pause * 2, LONGEST_PAUSE)) {
      await new Promise<void>((resolve) => {
        timer = timers.setTimeout((wake = resolve), pause);
        if (waited > PATIENCE) timer.unref?.();
      });
      if (isSettled || !caller.subject) return outcome;
      waited += pause;
      const suspected = loopOf(wait, caller, () => true);
      if (!suspected) continue;
      wait.isAwaited = caller.awaits(asyncCallers(), waited);
      // The newest wait is the one that closed the loop, so it alone is refused.
      const proved = wait.isAwaited && loopOf(wait, caller, (other) => other.isAwaited && other.serial < wait.serial);
      if (proved) {
        target.abandon?.();
        throw loopError(proved, caller, target, true);
      }
      if (waited < PATIENCE || hasWarned) continue;
      hasWarned = true;
      console.warn(loopError(suspected, caller, target, false).message);
    }
  } finally {
    timers.clearTimeout(timer);
    caller.waits.delete(wait);
  }
}

/** Gives the outcome of `target`; or rejects with `cycle`, if that cannot come while the caller awaits it. */
export function unlessLooping<T>(outcome: Promise<T>, target: Target, caller = currentActivity()): Promise<T> {
  return caller ? watch(outcome, target, caller) : outcome;
}
