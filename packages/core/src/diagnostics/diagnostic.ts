import type { SourceLocation } from '../model/metadata';

/** A fault that makes a graph unusable, or a failure at run time or in the compiler. */
export type ErrorCode =
  | 'missing-binding'
  | 'duplicate-binding'
  | 'ambiguous-binding'
  | 'incomplete-registration'
  | 'invalid-registration'
  | 'invalid-key'
  | 'invalid-decorator'
  | 'invalid-module'
  | 'cycle'
  | 'captive-dependency'
  | 'unreachable-condition'
  | 'argument-mismatch'
  | 'inaccessible-property'
  | 'inaccessible-constructor'
  | 'ambiguous-constructor'
  | 'missing-metadata'
  | 'unsupported-metadata'
  | 'version-mismatch'
  | 'unresolved-type'
  | 'generic-expansion'
  | 'limit-exceeded'
  | 'compiler-not-applied'
  | 'container-locked'
  | 'no-active-scope'
  | 'scope-disposed'
  | 'scope-mismatch'
  | 'missing-scope-value'
  | 'invalid-scope-value'
  | 'async-required'
  | 'thenable-service'
  | 'construction-failed'
  | 'hook-failed'
  | 'disposal-failed'
  | 'invalid-option'
  | 'invalid-route'
  | 'early-response'
  | 'request-failed'
  | 'deadline-exceeded'
  | 'shutdown-blocked'
  | 'shutdown-exceeded'
  | 'missing-tsconfig'
  | 'invalid-tsconfig'
  | 'invalid-source'
  | 'invalid-setup'
  | 'invalid-discovery';

/** A graph that runs, but probably not as meant. `verify()` throws on one unless it is suppressed. */
export type WarningCode =
  | 'torn-lifetime'
  | 'shadowed-binding'
  | 'undeclared-match'
  | 'short-circuit'
  | 'disposable-transient'
  | 'unused-decorator';

/** Something that may be a slip, and may be meant. It fails a check only under `strict`. */
export type SuspicionCode = 'near-miss' | 'unjudged-property' | 'unset-property';

/** A suspicion, or a remark on the design, which never fails a check. */
export type InfoCode = SuspicionCode | 'captive-transient' | 'too-many-dependencies';

/** Any diagnostic's code. */
export type Code = ErrorCode | WarningCode | InfoCode;

/** One service on the way from a consumer to a fault. */
export interface PathStep {
  /** The class, or else the key. */
  readonly name: string;
  /** The parameter or property through which this service needs the next step, such as `parameter 2, "mailer"`. */
  readonly member?: string;
  /** A few words on this step, such as its lifetime or `not registered`. */
  readonly note?: string;
  /** Where it is declared or registered, if that code was compiled with Tenon. */
  readonly location?: SourceLocation;
  /** Where it is registered. Only a fault of lifetimes has it, since that is where they are stated. */
  readonly registeredAt?: SourceLocation;
  /** The `id` of its node in `container.inspect()`. Only the diagnostics of that call have it. */
  readonly node?: number;
}

/** One fault: what it is, where, why and how to fix it. Plain data, which never holds a registered value. */
export interface Diagnostic {
  /** The kind of fault. Unlike the message, it stays the same between releases. */
  readonly code: Code;
  /** An error or a warning fails `verify()`, and `info` never does. */
  readonly severity: 'error' | 'warning' | 'info';
  /** The program may mean what it does. The severity is then `info`, or `warning` in a strict container. */
  readonly suspicion?: true;
  /** What is wrong, in one sentence. */
  readonly message: string;
  /** From the consumer to the fault. Empty if the fault is not in a dependency. */
  readonly path: readonly PathStep[];
  /** Known when the code was compiled with Tenon. */
  readonly location?: SourceLocation;
  /** Why it matters, and what Tenon noticed nearby. */
  readonly hints: readonly string[];
  /** The edit that cures it. */
  readonly fix: string;
}
