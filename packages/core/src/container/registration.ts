/** The types of the registration builder. */
import type { InfoCode, WarningCode } from '../diagnostics/diagnostic';
import type {
  Any,
  ClassKey,
  Constructor,
  Dependencies,
  Dependency,
  Key,
  Name,
  Resolvable,
  Stated,
  Token,
  ValueOf,
} from '../model/keys';
import type { DecorationSite, InjectionSite } from '../model/markers';

/** States a lifetime. Otherwise it is that of `@Injectable`, else the container's `defaultLifetime`, else transient. */
export interface Lifetimes {
  /** A new instance for each consumer. */
  transient(): this;
  /** One instance for each scope; with a tag, for the nearest scope that has it. */
  scoped(tag?: string): this;
  /** One instance for the container and its children. */
  singleton(): this;
}

/** Limits where a binding applies. Conditions are tested once, when the graph is planned. All must hold. */
export interface Conditions<Site = InjectionSite> {
  /** Applies where the function returns true. */
  when(condition: (site: Site) => boolean): this;
  /** Applies if the direct consumer is this class or a subclass. */
  whenInjectedInto(consumer: ClassKey<unknown>): this;
  /** Applies if this class is among the consumers, up to the nearest scoped one or singleton. */
  whenWithin(consumer: ClassKey<unknown>): this;
}

/** Silences diagnostics. */
export interface Suppression {
  /** Silences one warning or remark about this registration. The reason is for the next reader. */
  suppress(code: WarningCode | InfoCode, reason: string): this;
}

/** What every kind of registration can say. */
export interface BindingOptions extends Conditions, Suppression {
  /** It answers only those who ask for this name. */
  named(name: Name): this;
  /** It is used only when nothing else matches. */
  asFallback(): this;
  /** Records data that `Meta<T, M>` and decorators' conditions read without building the service. */
  withMetadata(metadata: object): this;
}

/** What happens when an instance is made and when it ends. */
export interface LifeCycle<T> {
  /** Runs once the constructor has run and the properties are set. It must not return a promise. */
  onActivate(fn: (instance: T) => void): this;
  /** Is awaited, which makes the binding asynchronous. */
  onActivateAsync(fn: (instance: T) => PromiseLike<unknown>): this;
  /** Disposes the instance, in place of its own `Symbol.asyncDispose`, `Symbol.dispose` or `dispose`. */
  onDispose(fn: (instance: T) => unknown): this;
  /** Tenon never disposes the instance. */
  externallyOwned(): this;
}

/** Arguments by index or by parameter name. Types do not know the names, so the container checks those. */
export type Arguments<A extends unknown[]> = {
  readonly [I in keyof A & `${number}`]?: A[I] | Dependency<A[I]>;
} & { readonly [name: string]: A[number] | Dependency<A[number]> | undefined };

/** The type of the member `K` in whichever of the parameters `P` has one. */
type MemberOf<P, K> = P extends object ? (K extends keyof P ? P[K] : never) : never;

/** Arguments under the names `K`, some of which are members of an object of dependencies. */
export type MemberArguments<A extends unknown[], K extends string> = {
  readonly [Each in K]: A[number] | MemberOf<A[number], Each> | Dependency<A[number] | MemberOf<A[number], Each>>;
} & { readonly [index: number]: never };

/** The registration of a class or factory that gives a `T` and has the parameters `A`. */
export interface Registration<T, A extends unknown[] = unknown[]> extends BindingOptions, Lifetimes, LifeCycle<T> {
  /** Fills members of an object of dependencies, by name. A parameter of the same name comes first. */
  withArguments<K extends string>(values: MemberArguments<A, K>): this;
  /** Fills parameters with values, or with dependencies such as a token or `named(Db, 'replica')`. */
  withArguments(values: Arguments<A>): this;
}

/** The registration of a ready value. It counts as a singleton, and is disposed only if `onDispose` says how. */
export interface ValueRegistration<T> extends BindingOptions, Pick<LifeCycle<T>, 'onDispose'> {}

/** The registration of a value that each scope is given. */
export interface ScopeValueRegistration extends BindingOptions, Pick<Lifetimes, 'scoped'> {}

/** How to build a class whose constructor is private or protected. */
export interface HiddenConstructorOptions {
  /** Calls the constructor all the same. */
  readonly allowPrivate: true;
  /** What it needs, if the compiler does not say. */
  readonly deps?: readonly Resolvable<unknown>[];
}

/** The dependency lists of a class: one for each of its constructor's signatures, up to four. */
export type DependenciesOf<C> = C extends {
  new (...args: infer A): unknown;
  new (...args: infer B): unknown;
  new (...args: infer D): unknown;
  new (...args: infer E): unknown;
}
  ? Dependencies<A> | Dependencies<B> | Dependencies<D> | Dependencies<E>
  : never;

/** The parameters of a class's constructor. */
export type ParametersOf<C> = C extends new (...args: infer A) => unknown ? A : never;

/** What a dependency list gives. */
export type ValuesOf<D extends readonly unknown[]> = { -readonly [I in keyof D]: ValueOf<D[I]> };

/** Says what provides a `T`. */
export interface RegistrationBuilder<T> {
  /**
   * Builds a class. A dependency list takes the place of the compiler's metadata.
   *
   * @tenonCall
   */
  to<C extends Constructor<T>>(cls: C, deps?: DependenciesOf<C>): Registration<ValueOf<C> & T, ParametersOf<C>>;
  /**
   * Builds a class whose constructor is hidden.
   *
   * @tenonCall
   */
  to<I extends T>(cls: ClassKey<I>, options: HiddenConstructorOptions): Registration<I>;
  /** Gives this value, which cannot be `undefined`. */
  toValue(value: T): ValueRegistration<T>;
  /**
   * Calls a function with what its parameters ask for.
   *
   * @tenonCall function
   */
  toFactory<A extends unknown[], I extends T>(fn: (...args: A) => I): Registration<I, A>;
  /**
   * Calls a function with what the list asks for.
   *
   * @tenonCall
   */
  toFactory<const D extends readonly Resolvable<unknown>[], I extends T>(
    fn: (...args: ValuesOf<D>) => I,
    deps: D,
  ): Registration<I>;
  /**
   * Awaits a function. Reach the service with `getAsync`, or, if it is a singleton, after `start()`.
   *
   * @tenonCall function
   */
  toAsyncFactory<A extends unknown[], I extends T>(fn: (...args: A) => PromiseLike<I>): Registration<I, A>;
  /**
   * The same, with a dependency list.
   *
   * @tenonCall
   */
  toAsyncFactory<const D extends readonly Resolvable<unknown>[], I extends T>(
    fn: (...args: ValuesOf<D>) => PromiseLike<I>,
    deps: D,
  ): Registration<I>;
  /** Gives the same instance as another key, or as `named(key, name)`. */
  toAlias(key: Resolvable<T>): BindingOptions;
  /**
   * Gives the same instance as the type `U`.
   *
   * @tenonKey
   */
  toAlias<U extends T = never>(this: Stated<U>): BindingOptions;
  /** Each scope is given its value with `scope.set`. */
  toScopeValue(): ScopeValueRegistration;
}

/** A class that provides itself, unless the builder names something else. */
export interface ClassRegistration<T, A extends unknown[]> extends RegistrationBuilder<T>, Registration<T, A> {}

/** Starts a registration. */
export interface Register {
  /**
   * For the type `T`.
   *
   * @tenonKey
   * @tenonCall
   */
  <T = never>(this: Stated<T>): RegistrationBuilder<NoInfer<T>>;
  /**
   * For a class, as itself.
   *
   * @tenonCall
   */
  <T, A extends unknown[]>(cls: new (...args: A) => T): ClassRegistration<T, A>;
  /**
   * For a class, as itself, with a dependency list.
   *
   * @tenonCall
   */
  <C extends Constructor<unknown>>(cls: C, deps: DependenciesOf<C>): Registration<ValueOf<C>, ParametersOf<C>>;
  /**
   * For an abstract class, or one with a hidden constructor. Nobody writes the second type parameter: it keeps
   * `register<Clock>(SystemClock)` from compiling, which would leave `Clock` unbound.
   *
   * @tenonCall
   */
  <T, _>(key: Key<T>): RegistrationBuilder<T>;
  /**
   * For a token.
   *
   * @tenonCall
   */
  <T>(key: Token<T>): RegistrationBuilder<T>;
}

/** What a `collection` says of all its elements. */
export interface CollectionRegistration extends Lifetimes, Suppression {
  /** It answers only `Named<T[], name>`. */
  named(name: Name): this;
}

/** A decorator. Unless it states a lifetime, it has that of the service that it wraps. */
export interface DecoratorRegistration<T = Any, A extends unknown[] = unknown[]>
  extends Conditions<DecorationSite>, Lifetimes, LifeCycle<T>, Suppression {
  /** Wraps only the binding that has this name. */
  named(name: Name): this;
  /** Fills members of an object of dependencies, by name. A parameter of the same name comes first. */
  withArguments<K extends string>(values: MemberArguments<A, K>): this;
  /** Fills parameters with values or dependencies. */
  withArguments(values: Arguments<A>): this;
}

/** Says what wraps a `T`. */
export interface DecoratorBuilder<T> {
  /**
   * A class that takes the inner service, or a `Factory` of it.
   *
   * @tenonCall
   */
  with<C extends Constructor<T>>(
    cls: C,
    deps?: DependenciesOf<C>,
  ): DecoratorRegistration<ValueOf<C> & T, ParametersOf<C>>;
  /**
   * A function that takes the inner service first, and then any dependencies.
   *
   * @tenonCall function
   */
  withFactory<A extends unknown[]>(fn: (inner: T, ...args: A) => T): DecoratorRegistration<T>;
  /**
   * The same, with a list of the dependencies that follow the inner service.
   *
   * @tenonCall
   */
  withFactory<const D extends readonly Resolvable<unknown>[]>(
    fn: (inner: T, ...args: ValuesOf<D>) => T,
    deps: D,
  ): DecoratorRegistration<T>;
}

/** Refuses the result of `import.meta.glob` without `eager: true`, whose values are loaders. */
export type Scannable<S> = S extends readonly unknown[]
  ? unknown
  : [S[keyof S]] extends [never]
    ? unknown
    : [S[keyof S]] extends [() => Promise<unknown>]
      ? 'Tenon: scan needs import.meta.glob(…, { eager: true })'
      : unknown;

/** Registers classes by convention. It needs at least one of the four `as…` calls. */
export interface Scan extends Lifetimes, Suppression {
  /** Keeps the classes that extend or implement this key. */
  implementing(key: Key): this;
  /**
   * Keeps the classes that declare `T` with `extends` or `implements`.
   *
   * @tenonKey
   * @tenonShape
   */
  implementing<T = never>(this: Stated<T>): this;
  /** Keeps the classes for which the function returns true. */
  where(keep: (cls: ClassKey<unknown>) => boolean): this;
  /** Leaves these classes out. */
  except(...classes: ClassKey<unknown>[]): this;
  /** Gives all the bindings one name, or each class its own. */
  named(name: Name | ((cls: ClassKey<unknown>) => Name)): this;
  /** Registers each class as itself. */
  asSelf(): this;
  /** Registers each class under all that it implements and extends, with one instance for all of those. */
  asInterfaces(): this;
  /** Appends each class to the collection of what it implements. */
  asCollection(): this;
  /** Registers as decorators the classes that consume their own key. The other three leave those out. */
  asDecorators(): this;
}
