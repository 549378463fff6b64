/** What can go wrong while a plan runs, as facts. `explain/running.ts` has the words. */
import type { Name } from './keys';
import type { KeyedStep, ServiceStep, Step } from './plan';

/** Whose code is running: that of a planned service, or of something else that has a name. */
export type Subject = Step | { readonly name: string };

/** What a disposer threw. The subject is absent for the leftovers of a resolve that failed. */
export type DisposalError = readonly [subject: Subject | undefined, error: unknown];

/** Code awaits a promise that cannot settle before this code has ended. */
export interface SelfWait {
  readonly caller: Subject;
  /** From what the caller has asked for, back to the caller. */
  readonly loop: readonly Subject[];
  /** If not, the caller may only have started that work. */
  readonly isCertain: boolean;
}

export type RunFault = Readonly<
  | { kind: 'threw'; error: unknown }
  | { kind: 'observer-threw'; error: unknown }
  | { kind: 'several'; errors: readonly Error[] }
  | { kind: 'disposed'; what: 'scope' | 'container'; tag: unknown }
  | { kind: 'disposal-failed'; errors: readonly DisposalError[] }
  | { kind: 'no-scope'; service: ServiceStep; isInOtherScope: boolean; spansAwaits: boolean }
  | { kind: 'no-value' | 'changed-in-child'; service: ServiceStep }
  | { kind: 'made-undefined' | 'unawaited-hook' | 'too-many-arguments' | 'must-wait'; service: ServiceStep }
  | { kind: 'reentered' | 'thenable' | 'too-many-objects'; step: Step }
  | { kind: 'unknown-name'; keyed: KeyedStep; name: Name }
  | { kind: 'too-few-arguments'; step: Step; count: number }
  | ({ kind: 'self-wait'; on: 'resolve' | 'disposal' } & SelfWait)
>;
