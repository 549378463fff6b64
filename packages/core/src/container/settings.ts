/** The plain objects that a container takes and gives. */
import type { Lifetime } from '../model/keys';
import type { PropertySelector } from '../model/markers';

/** How to make a scope. */
export interface ScopeOptions {
  /** Services that are `scoped(tag)` live in the nearest scope with this tag. */
  readonly tag?: string;
}

/** How to make a container. Its children and forks have the same options. */
export interface ContainerOptions {
  /** For registrations that state none. It is `transient` unless this says otherwise. */
  readonly defaultLifetime?: Lifetime;
  /** Decides which properties are injected. By default, those that are marked. */
  readonly propertySelector?: PropertySelector;
  /** Makes suspicions warnings, so that `verify()`, `start()` and `tenon check` fail on them. */
  readonly strict?: boolean;
  /**
   * Lets async factories that do not need each other overlap, in `start()` and `getAsync`. If one fails, the others are
   * awaited, and `start()` disposes what it has built.
   */
  readonly concurrent?: boolean;
  /** A found class or `@Provides` method that states a `profile` exists only if this list has it. */
  readonly profiles?: readonly string[];
}

/** What `dryRun` did. */
export interface DryRunReport {
  /** How many services were built. */
  readonly built: number;
  /** The services that need a scope value, or arguments from a caller. */
  readonly skipped: readonly { readonly name: string; readonly reason: string }[];
}
