import type { Home, Step } from '../model/plan';
import type { SelfWait } from '../model/run-faults';
import { refusal, toOneError, type Failure } from './failure';
import { unlessLooping, type Target } from './self-waits';
import type { ScopeState, Work } from './state';

/** What the runs of one `getAsync` or `start()` have in common. */
export class Attempt implements Target {
  readonly runs = new Set<Work & { way(): Step[] }>();
  /** The shared services that have failed, so that a run beside does not try them again. */
  readonly failed = new Map<Home, readonly [keeper: ScopeState, failure: Failure]>();
  /** What the branches threw that were not the first to fail. */
  readonly others: Failure[] = [];

  constructor(
    private readonly scope: ScopeState,
    readonly isStart = false,
  ) {}

  waitsFor(): Iterable<Work> {
    return this.runs;
  }

  subjects(): Step[] {
    const [first] = this.runs;
    return first?.way() ?? [];
  }

  explain(wait: SelfWait): Error {
    return refusal(this.scope, { kind: 'self-wait', on: 'resolve', ...wait });
  }

  /** The error for what its runs threw. */
  errorOf(thrown: readonly unknown[]): unknown {
    return toOneError(this.scope, [...thrown, ...this.others]);
  }

  /** What to give the caller for the promise of its runs. */
  outcome<T>(work: Promise<T>): Promise<T> {
    const explained = work.catch((error: unknown) => {
      throw this.errorOf([error]);
    });
    return this.runs.size ? unlessLooping(explained, this) : explained;
  }
}
