/** The ways in which NestJS names a provider. */
import { ref, token, type Dependency, type Resolvable, type ValueOf } from '@tenon/core';
import { isObject } from './values';

/** A key, or a string or symbol, which is short for `token.for(…)`. */
export type InjectionToken<T = unknown> = Resolvable<T> | string | symbol;

/** What `forwardRef` returns. */
export interface ForwardReference<T = unknown> extends Dependency<ValueOf<T>> {
  /** Gives what it stands for. */
  readonly forwardRef: () => T;
}

/**
 * Names a module or class that is declared later, or in a file that imports this one. Modules may import each other.
 * Constructors may not need each other, with or without this.
 *
 * @example
 * @Module({ imports: [forwardRef(() => OrdersModule)] })
 * class UsersModule {}
 */
export function forwardRef<T>(later: () => T): ForwardReference<T> {
  const dependency = ref(() => toKey(later()) as Resolvable<ValueOf<T>>);
  return Object.assign(dependency, { forwardRef: later });
}

/** Gives what a `forwardRef` stands for, and anything else as it is. NestJS's own has the same shape, and works too. */
export function unwrapForwardRef(entry: unknown): unknown {
  return isObject(entry) && 'forwardRef' in entry && typeof entry.forwardRef === 'function'
    ? entry.forwardRef()
    : entry;
}

/** Turns a string or symbol into its token. It checks nothing, since the core refuses what is not a key. */
export function toKey(entry: unknown): Resolvable<unknown> {
  const key = unwrapForwardRef(entry);
  return typeof key === 'string' || typeof key === 'symbol' ? token.for(key) : (key as Resolvable<unknown>);
}
