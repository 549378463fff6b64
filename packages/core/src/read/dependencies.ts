/** The markers as values, for dependency lists and for `get`. */
import { NAME_WITHOUT_VALUE } from '../explain/misuse/values';
import type { Any, Dependency, Name, Resolvable, Stated } from '../model/keys';
import type { Factory, Keyed, Lazy, Meta, Owned } from '../model/markers';
import type { TypeData } from '../model/metadata';
import { nameIn, wrap } from '../model/types';
import { dependency, leadingKey, toLateType, toName } from './requests';

function marker(id: string, method: string, args: unknown[]): Dependency<unknown> {
  return dependency(wrap(id, leadingKey(args, 1, method)));
}

/** Asks for the binding of a key that has this name. */
export function named<T>(key: Resolvable<T>, name: Name): Dependency<T>;
/**
 * Asks for the binding of `T` that has this name.
 *
 * @tenonKey
 */
export function named<T = never>(this: Stated<T>, name: Name): Dependency<NoInfer<T>>;
export function named(...args: unknown[]): Dependency<unknown> {
  return dependency(wrap('Named', leadingKey(args, 2, 'named'), toName(args[1], 'named()')));
}

/** Gives `undefined` if the key has no binding. A broken binding still fails. */
export function optional<T>(key: Resolvable<T>): Dependency<T | undefined>;
/**
 * The same for the type `T`.
 *
 * @tenonKey
 */
export function optional<T = never>(this: Stated<T>): Dependency<NoInfer<T> | undefined>;
export function optional(...args: unknown[]): Dependency<unknown> {
  return marker('Optional', 'optional', args);
}

/** Asks for a collection, as an array. */
export function all<T>(key: Resolvable<T>): Dependency<T[]>;
/**
 * The same for the type `T`.
 *
 * @tenonKey
 */
export function all<T = never>(this: Stated<T>): Dependency<NoInfer<T>[]>;
export function all(...args: unknown[]): Dependency<unknown> {
  return marker('Array', 'all', args);
}

/** Asks for a collection that is resolved anew at each iteration. */
export function stream<T>(key: Resolvable<T>): Dependency<Iterable<T>>;
/**
 * The same for the type `T`.
 *
 * @tenonKey
 */
export function stream<T = never>(this: Stated<T>): Dependency<Iterable<NoInfer<T>>>;
export function stream(...args: unknown[]): Dependency<unknown> {
  return marker('Iterable', 'stream', args);
}

/** Asks for a service that is made at its first use. */
export function lazy<T>(key: Resolvable<T>): Dependency<Lazy<T>>;
/**
 * The same for the type `T`.
 *
 * @tenonKey
 */
export function lazy<T = never>(this: Stated<T>): Dependency<Lazy<NoInfer<T>>>;
export function lazy(...args: unknown[]): Dependency<unknown> {
  return marker('Lazy', 'lazy', args);
}

/** Asks for a function that resolves at each call. Its arguments fill the `assisted()` entries. */
export function factory<T, A extends unknown[] = []>(key: Resolvable<T>): Dependency<Factory<T, A>>;
/**
 * The same for the type `T`.
 *
 * @tenonKey
 */
export function factory<T = never, A extends unknown[] = []>(this: Stated<T>): Dependency<Factory<NoInfer<T>, A>>;
export function factory(...args: unknown[]): Dependency<unknown> {
  return dependency(wrap('Factory', leadingKey(args, 1, 'factory'), 'unchecked'));
}

/** Asks for the named bindings of a key, to choose among at run time. */
export function keyed<T>(key: Resolvable<T>): Dependency<Keyed<T>>;
/**
 * The same for the type `T`.
 *
 * @tenonKey
 */
export function keyed<T = never>(this: Stated<T>): Dependency<Keyed<NoInfer<T>>>;
export function keyed(...args: unknown[]): Dependency<unknown> {
  return marker('Keyed', 'keyed', args);
}

/** Asks for a binding's metadata, and its service on demand. */
export function meta<T, M = unknown>(key: Resolvable<T>): Dependency<Meta<T, M>>;
/**
 * The same for the type `T`.
 *
 * @tenonKey
 */
export function meta<T = never, M = unknown>(this: Stated<T>): Dependency<Meta<NoInfer<T>, M>>;
export function meta(...args: unknown[]): Dependency<unknown> {
  return marker('Meta', 'meta', args);
}

/** Asks for a service in a scope of its own, which the holder ends. */
export function owned<T>(key: Resolvable<T>): Dependency<Owned<T>>;
/**
 * The same for the type `T`.
 *
 * @tenonKey
 */
export function owned<T = never>(this: Stated<T>): Dependency<Owned<NoInfer<T>>>;
export function owned(...args: unknown[]): Dependency<unknown> {
  return marker('Owned', 'owned', args);
}

/** Inside `factory`, `lazy` or `keyed`, asks for a service that is made asynchronously. */
export function promised<T>(key: Resolvable<T>): Dependency<Promise<T>>;
/**
 * The same for the type `T`.
 *
 * @tenonKey
 */
export function promised<T = never>(this: Stated<T>): Dependency<Promise<NoInfer<T>>>;
export function promised(...args: unknown[]): Dependency<unknown> {
  return marker('Promise', 'promised', args);
}

/** Passes a value as it is, even if it is a token or a dependency. */
export function value<T>(constant: T): Dependency<T> {
  return dependency({ id: 'value', value: constant });
}

/** Stands for a parameter that the caller of a factory, or of `create`, supplies. */
export function assisted<T = Any>(): Dependency<NoInfer<T>> {
  return dependency(wrap('Assisted', { id: 'unknown' }));
}

/**
 * Asks for a key where a class would be taken as a plain value, as in `withArguments`.
 * Given a function, it names a class that is declared later.
 */
export function ref<T>(key: Resolvable<T> | (() => Resolvable<T>)): Dependency<T>;
/**
 * The same for the type `T`.
 *
 * @tenonKey
 */
export function ref<T = never>(this: Stated<T>): Dependency<NoInfer<T>>;
export function ref(...args: unknown[]): Dependency<unknown> {
  const [key] = args;
  if (typeof key !== 'function') return dependency(leadingKey(args, 1, 'ref'));
  return dependency({ id: 'late', name: 'ref()', value: (): TypeData => toLateType(key, 'the key of ref()') });
}

/** Replaces each `ref(() => Class)` with its class, which exists by the time that the graph is planned. */
export function settle(type: TypeData): TypeData {
  if (type.id === 'late') return (type.value as () => TypeData)();
  if (type.id === 'Named' && nameIn(type) === undefined) {
    return {
      id: 'unresolved',
      name: 'Named',
      value: NAME_WITHOUT_VALUE,
    };
  }
  const args = type.args?.map(settle);
  return args?.some((arg, i) => arg !== type.args![i]) ? { ...type, args } : type;
}
