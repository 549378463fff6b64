import type { ClassKey, Dependency, Key, Name, ValueOf } from './keys';

// Named, Inject and Assisted are plain aliases: a brand would stop users from passing one named value
// to another, or null. The compiler reads them from the syntax.

/** Asks for the binding of `T` that has the name `N`. */
export type Named<T, _N extends Name> = T;

/** Asks for a token or class by its value: `url: Inject<typeof DB_URL>`. */
export type Inject<K extends Key> = ValueOf<K>;

/** A parameter that the caller of a `Factory`, or of `create`, supplies. */
export type Assisted<T> = T;

/**
 * Makes each member of a parameter's type a dependency of its own. An inline object type needs no such marker.
 *
 * @example
 * constructor(deps: Services<InviteDeps>) {}
 */
export type Services<T extends object> = T;

/** Puts off building `T` until it is used. */
export interface Lazy<out T> {
  /** Made once, at the first read. */
  readonly value: T;
}

/** Resolves `T` at each call, by its own lifetime. The arguments fill its `Assisted` parameters, in order. */
export type Factory<T, A extends unknown[] = []> = (...args: A) => T;

/** A `T` in a scope of its own, which the holder ends. */
export interface Owned<out T> extends AsyncDisposable {
  /** The service. */
  readonly value: T;
  /** Disposes the service and all that was built for it. If nobody calls this, the holder's owner does. */
  dispose(): Promise<void>;
}

/** Chooses among the named bindings of `T` at run time. */
export interface Keyed<out T> {
  /** Resolves the binding with this name. An unknown name is `missing-binding`. */
  get(name: Name): T;
  /** Whether a binding has this name. */
  has(name: Name): boolean;
  /** Every name, in order of registration. */
  readonly names: readonly Name[];
}

/** Chooses a closed form of a generic by a class that is known at run time: `Family<Handler<Any>>`. */
export interface Family<out T> {
  /** Resolves `T` with this class in place of its first `Any`. */
  // eslint-disable-next-line @typescript-eslint/no-unsafe-function-type -- the type of `command.constructor`
  for(type: Function): T;
}

/** What `withMetadata` recorded on a binding, read without building the service. */
export interface Meta<out T, out M> {
  /** An empty object, if the binding has none. */
  readonly metadata: M;
  /** Made once, at the first read. */
  readonly value: T;
}

/** Inside an open generic, tells what its type argument is. */
export interface TypeOf<T> {
  /** The argument's key. */
  readonly key: Key<T>;
  /** The argument as it is written, such as `User`. */
  readonly name: string;
}

/** Where a service is going. Conditions are given one, and a transient can ask for its own. */
export interface InjectionSite {
  /** What was asked for. */
  readonly key: Key;
  /** The class that asks. Absent for a direct resolve and for a factory function. */
  readonly consumer?: ClassKey<unknown>;
  /** The name of the parameter or property. Only the compiler knows the names of parameters. */
  readonly member?: string;
}

/** What a decorator's condition is given. */
export interface DecorationSite extends InjectionSite {
  /** The class under all the decorators. Absent for a factory or a value. */
  readonly implementation?: ClassKey<unknown>;
  /** What `withMetadata` recorded on the decorated binding, or an empty object. */
  readonly metadata: Readonly<Record<string, unknown>>;
}

/** What a `propertySelector` is told about each property of a class and of its base classes. */
export interface PropertyInfo {
  /** With its `#`, if it has one. */
  readonly name: string;
  /** The class that declares it. */
  readonly owner: ClassKey<unknown>;
  /** Without the compiler, only a `#private` member is known to be private. */
  readonly access: 'public' | 'protected' | 'private';
  /** Whether it belongs to the class and not to its instances. */
  readonly static: boolean;
  /** Whether it is `readonly`, or has a getter and no setter. */
  readonly readonly: boolean;
  /** What it would be injected with, if its type is a key. */
  readonly key: Key | undefined;
  /** Whether it has `@PropertyInject` or `@Inject`. */
  readonly marked: boolean;
}

/** Decides which properties are injected. Selecting one that cannot be set is `inaccessible-property`. */
export type PropertySelector = (property: PropertyInfo) => boolean | { readonly allowPrivate: true };

/** In a dependency list, asks where the service is going. */
export const InjectionSite = {
  [Symbol.for('tenon.type')]: { id: 'InjectionSite' },
} as unknown as Dependency<InjectionSite>;
