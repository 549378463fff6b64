declare const yields: unique symbol;
declare const accepts: unique symbol;

/** Tells apart several bindings of one key. An enum member works too. */
export type Name = string | number | symbol;

/** How long an instance is shared: not at all, within one scope, or within the container. */
export type Lifetime = 'transient' | 'scoped' | 'singleton';

/** Something to ask the container for, such as `lazy(Db)` or `named(Db, 'replica')`. It gives a `T`. */
export interface Dependency<out T> {
  /** Exists only in the type system. */
  readonly [yields]: T;
}

/** A key that is a value. It is invariant, so nobody can widen it and register the wrong thing under it. */
export interface Token<in out T> extends Dependency<T> {
  /** Exists only in the type system. */
  readonly [accepts]: (value: T) => void;
  /** Its name in messages. */
  readonly description: string;
}

/** A class as a key. It may be abstract, or have a private constructor. */
export interface ClassKey<out T> extends NewableFunction {
  /** Types the key, because `abstract new` would refuse a hidden constructor. */
  readonly prototype: T;
}

/** A class that can be built. */
export type Constructor<T> = new (...args: never) => T;

/**
 * The open argument of a generic, as in `register<Repository<Any>>()`.
 * The compiler tells it from `any` by its name.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- nothing else meets every constraint and variance
export type Any = any;

/** What a service is registered and resolved by. `keyOf<T>()` gives the key of a type. */
export type Key<T = Any> = ClassKey<T> | Token<T>;

/** A key or a dependency: all that can be asked for. */
export type Resolvable<T> = ClassKey<T> | Dependency<T>;

/** What a key or dependency gives. */
export type ValueOf<K> = K extends Dependency<infer T> ? T : K extends ClassKey<infer T> ? T : unknown;

/** An explicit dependency list for the parameters `A`. A rest parameter takes one `all(key)`. */
export type Dependencies<A extends readonly unknown[]> = number extends A['length']
  ? A extends readonly [infer First, ...infer Rest]
    ? readonly [Resolvable<First>, ...Dependencies<Rest>]
    : readonly [Resolvable<A>]
  : { readonly [I in keyof A]: Resolvable<A[I]> };

/** The `this` of a call with no key. It turns a forgotten type argument into a readable type error. */
export type Stated<T> = [T] extends [never]
  ? 'Tenon: pass a key, or write the type argument, as in get<Clock>()'
  : unknown extends T
    ? 'Tenon: any and unknown are not keys'
    : unknown;
