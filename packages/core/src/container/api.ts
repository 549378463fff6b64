/** The public face of containers and scopes. */
import type { Diagnostic } from '../diagnostics/diagnostic';
import type { GraphData } from '../inspect/graph-data';
import type { Constructor, Dependency, Key, Name, Resolvable, Stated } from '../model/keys';
import { dependency } from '../read/requests';
import { Container as Face, type Forwarded } from './face';
import type { CollectionRegistration, DecoratorBuilder, Register, Scan, Scannable, Suppression } from './registration';
import type { ContainerOptions, DryRunReport, ScopeOptions } from './settings';

/** What containers and scopes have in common. A container resolves in the ambient scope, if there is one. */
export interface Resolving extends AsyncDisposable {
  /** Gives the service of a key, or anything else that a constructor can ask for. */
  get<T>(key: Resolvable<T>): T;
  /**
   * Gives the service of the type `T`.
   *
   * @tenonKey
   */
  get<T = never>(this: Stated<T>): NoInfer<T>;
  /** Gives `undefined` if the key has no binding. A broken binding still fails. */
  tryGet<T>(key: Resolvable<T>): T | undefined;
  /**
   * The same for the type `T`.
   *
   * @tenonKey
   */
  tryGet<T = never>(this: Stated<T>): NoInfer<T> | undefined;
  /** Gives the collection of a key. */
  getAll<T>(key: Resolvable<T>): T[];
  /**
   * The same for the type `T`.
   *
   * @tenonKey
   */
  getAll<T = never>(this: Stated<T>): NoInfer<T>[];
  /** Like `get`, but it awaits async factories and activations. */
  getAsync<T>(key: Resolvable<T>): Promise<T>;
  /**
   * The same for the type `T`.
   *
   * @tenonKey
   */
  getAsync<T = never>(this: Stated<T>): Promise<NoInfer<T>>;
  /** Whether the key has a binding. It builds nothing, and does not lock the container. */
  has(key: Resolvable<unknown>): boolean;
  /**
   * The same for the type `T`.
   *
   * @tenonKey
   */
  has<T = never>(this: Stated<T>): boolean;
  /**
   * Builds a new instance of a class that need not be registered. The arguments fill its `Assisted` parameters.
   *
   * @tenonCall
   */
  create<T, A extends unknown[]>(cls: new (...args: A) => T, ...assisted: NoInfer<A[number]>[]): T;
  /**
   * Injects the properties of an object that was made elsewhere. It stays the caller's to dispose.
   *
   * @tenonCall instance
   */
  buildUp<T extends object>(instance: T): T;
  /** Opens a scope inside this one. The caller disposes it. */
  createScope(options?: ScopeOptions): Scope;
  /** Opens a scope, runs a function with it as the ambient scope, waits for any holds, and disposes it. */
  runInScope<R>(fn: (scope: Scope) => R): Promise<Awaited<R>>;
  /** The same, with a tag. */
  runInScope<R>(options: ScopeOptions, fn: (scope: Scope) => R): Promise<Awaited<R>>;
  /**
   * Refuses new resolves, waits for those in flight, and disposes nested scopes and then its own instances,
   * the newest first. It rejects with `disposal-failed` once every disposer has run. A second call only waits.
   */
  dispose(): Promise<void>;
}

/** Keeps scoped instances, and disposes what was made in it. As a dependency, it is the scope that owns the service. */
export interface Scope extends Resolving {
  /** What it was opened with. */
  readonly tag: string | undefined;
  /** Gives this scope and those in it the value of a `toScopeValue()` registration, once. */
  set<T>(key: Key<T>, value: NoInfer<T>): void;
  /** The same for `named(key, name)`. */
  set<T>(key: Dependency<T>, value: NoInfer<T>): void;
  /**
   * The same for the type `T`.
   *
   * @tenonKey
   */
  set<T = never>(this: Stated<T>, value: NoInfer<T>): void;
  /** Runs a function with this as the ambient scope. In Node that lasts across awaits; in a browser it does not. */
  run<R>(fn: () => R): R;
  /** Gives a function that always runs in this scope. Use it for callbacks from pools and event emitters. */
  bind<A extends unknown[], R>(fn: (...args: A) => R): (...args: A) => R;
  /** Keeps `runInScope`, or the end of a request, from disposing the scope until the returned function is called. */
  hold(): () => void;
}

/** Holds registrations, checks them as a graph, and builds services. Its first resolve, `verify()` or `start()` locks it. */
export interface Container extends Resolving {
  /** Adds the one binding of a key. */
  readonly register: Register;
  /** Replaces a binding on purpose, and fails if there is none. Decorators stay, and so does the lifetime unless a new one is stated. */
  readonly override: Register;
  /** Adds an element to the collection of a key. */
  readonly append: Register;
  /**
   * Adds several elements to the collection of a key. With `[]`, it declares that the collection may be empty.
   *
   * @tenonCall
   */
  collection<T>(key: Key<T>, elements: readonly Constructor<NoInfer<T>>[]): CollectionRegistration;
  /**
   * The same for the type `T`.
   *
   * @tenonKey
   * @tenonCall
   */
  collection<T = never>(this: Stated<T>, elements: readonly Constructor<NoInfer<T>>[]): CollectionRegistration;
  /**
   * Wraps the services of a key, and the elements of its collection. The first decorator is the innermost.
   *
   * @tenonCall
   */
  decorate<T>(key: Key<T>): DecoratorBuilder<T>;
  /**
   * The same for the type `T`.
   *
   * @tenonKey
   * @tenonCall
   */
  decorate<T = never>(this: Stated<T>): DecoratorBuilder<NoInfer<T>>;
  /**
   * Runs a function on each new instance that is, extends or implements the key, before its `onActivate`.
   *
   * @tenonCall
   */
  initialize<T>(key: Key<T>, fn: (instance: NoInfer<T>) => void): Suppression;
  /**
   * The same for the type `T`.
   *
   * @tenonKey
   * @tenonShape
   * @tenonCall
   */
  initialize<T = never>(this: Stated<T>, fn: (instance: NoInfer<T>) => void): Suppression;
  /**
   * Registers by convention the classes in module namespaces, arrays or the result of `import.meta.glob`.
   *
   * @tenonCall
   */
  scan<S extends object>(source: S & Scannable<S>, ...more: object[]): Scan;
  /**
   * Registers the classes that are marked `@Injectable`, `@Decorates` or `@Controller`, each once. With no argument, it
   * finds those in the calling file's folder and below. A string literal is a folder, a file or a glob, relative to the
   * calling file, and the compiler turns it into imports. A module namespace or an array of classes needs no compiler.
   *
   * @example
   * const container = new Container({ profiles: ['production'] }).discover();
   *
   * @tenonCall
   * @tenonDiscover
   */
  discover(...sources: readonly (string | object)[]): this;
  /**
   * For tests: fills each required dependency that has no binding with what a function gives, such as a mock. The
   * function is asked once for each key and name. Where it returns `undefined`, the dependency stays missing.
   *
   * @example
   * container.fillMissing((key) => (key === Mailer ? fakeMailer : undefined));
   * @tenonCall
   */
  fillMissing(fill: (key: Key, name: Name | undefined) => unknown): this;
  /** Applies a group of registrations once, however often it is passed to this container or to its parents. */
  use(fn: (container: Container) => void): this;
  /** Locks this container, and gives one that can add or replace bindings. It shares this one's singletons. */
  createChild(): Container;
  /** Gives an unlocked copy that shares no instance, except for registered values. */
  fork(): Container;
  /** Gives every diagnostic. It builds nothing, and does not lock the container. */
  diagnose(): readonly Diagnostic[];
  /** Gives the graph as plain data, even if it is broken. It builds nothing, and does not lock the container. */
  inspect(): GraphData;
  /** Throws if the graph has an error, or a warning that is not suppressed. It builds nothing. */
  verify(): void;
  /** Verifies, and builds the singletons. It leaves out the synchronous ones that are reached only through `Lazy`. */
  start(): Promise<void>;
  /** Verifies, and builds every service once in a scope that it then disposes. The singletons stay. */
  dryRun(): Promise<DryRunReport>;
}

/**
 * Makes an empty container.
 *
 * @example
 * const container = new Container();
 * container.register<Clock>().to(SystemClock).singleton();
 * container.verify();
 * container.get<Clock>().now();
 */
export const Container = Face as unknown as new (options?: ContainerOptions) => Container;

/** A public method that the class in `face.ts` does not forward is an error here. */
type Unforwarded = Exclude<keyof Container | keyof Scope, keyof Face | Forwarded | symbol | 'tag'>;
type _AllForwarded<T extends never = Unforwarded> = T;

/** In a dependency list, asks for the scope that owns the service. */
export const Scope: Dependency<Scope> = dependency({ id: 'Scope' });
