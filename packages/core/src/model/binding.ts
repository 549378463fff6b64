import type { Lifetime, Name } from './keys';
import type { DecorationSite } from './markers';
import type { MethodMarks } from './marks';
import type { CallData, SourceLocation, TypeData } from './metadata';
import { NONE } from './types';

export type Class = new (...args: unknown[]) => object;
export type Callback = (...args: unknown[]) => unknown;

export interface ClassProvider {
  readonly kind: 'class';
  readonly cls: Class;
  readonly deps?: readonly TypeData[];
  readonly allowPrivate?: boolean;
  /** Written at the registration, as in `to(SqlRepository<User>)`. */
  readonly typeArgs?: readonly TypeData[];
  /** The instance was made elsewhere, and only its properties are filled. */
  readonly existing?: boolean;
  readonly instanceFacts?: InstanceFacts;
}

/** What `buildUp` knows of an object besides its class. */
export interface InstanceFacts {
  /** Equal for two objects of one class that get the same properties. */
  readonly id: string;
  /** Its type where it was passed, if that call was compiled. */
  readonly type: CallData['instance'];
  /** Its own fields that have no value. */
  readonly unset: readonly (string | symbol)[];
}

export interface FactoryProvider {
  readonly kind: 'factory';
  readonly fn: Callback;
  readonly async: boolean;
  /** It is awaited only if it returns a promise, so `get` may try it. */
  readonly mayBeSync?: boolean;
  readonly deps?: readonly TypeData[];
  readonly call?: CallData;
  readonly method?: ProvidingMethod;
}

/** The `@Provides` method that a factory calls. */
export interface ProvidingMethod {
  readonly cls: Class;
  /** For messages, as in `Databases.replica`. */
  readonly label: string;
  readonly marks: MethodMarks;
  /** Asks for the instance, which the factory takes before the method's own parameters. A static method has none. */
  readonly owner: TypeData | undefined;
}

export interface AliasProvider {
  readonly kind: 'alias';
  readonly target: TypeData;
  /** On an alias that discovery made: the binding whose instance it gives. `target` can name its type parameters. */
  readonly of?: Binding;
}

/** How a value is made. */
export type Provider =
  | ClassProvider
  | FactoryProvider
  | { readonly kind: 'value'; readonly value: unknown }
  | AliasProvider
  | { readonly kind: 'scope-value' };

export type Condition =
  | { readonly kind: 'when'; readonly test: (site: DecorationSite) => unknown }
  | { readonly kind: 'injectedInto' | 'within'; readonly cls: Class };

export interface Hook {
  readonly run: Callback;
  readonly async: boolean;
}

/** How a fix spells an edit, which depends on where the service is declared. */
export interface Dialect {
  /** The function that starts a registration. */
  readonly register: string;
  makeScoped(name: string): string;
  /** How to give all the keys of a class one instance. */
  shareOne(name: string): string;
  suppress(code: string): string;
}

/** What the planner needs to know of the module that owns a binding. */
export interface Module {
  readonly name: string;
  /** The dynamic modules that one class makes have it in common. */
  readonly cls: object;
  /** Takes the place of the container's. */
  readonly defaultLifetime?: Lifetime;
  readonly dialect: Dialect;
  /** How near a binding of another module is to this one's providers. The lowest wins; `undefined` hides it. */
  distanceTo(binding: Binding): number | undefined;
  /** The fix for a dependency that this module cannot see. If no module has it, `entry` would provide it. */
  advise(label: string, hidden: readonly Binding[], entry?: string): string;
}

/** The classes of a `scan` or a `collection`, which become bindings when the container locks. */
export interface Batch {
  readonly classes: readonly Class[];
  readonly implementing: readonly TypeData[];
  readonly filters: readonly ((cls: Class) => unknown)[];
  readonly targets: readonly ('self' | 'interfaces' | 'collection' | 'decorators')[];
  readonly nameOf?: (cls: Class) => Name;
}

/** What the decorators say of a class, or of a `@Provides` method, that discovery found. */
export interface Found {
  /** The keys that it provides besides its own. Those of a generic class refer to its type parameters. */
  readonly keys: readonly TypeData[];
  readonly primary: boolean;
  /** Its place in a collection, or among the decorators of a key. */
  readonly order: number;
  /** It exists only if the container has a profile from each of these lists. */
  readonly profiles: readonly (readonly string[])[];
}

/** The bindings that have the same group share their instances. */
export type Group = object;

/** Something that is read-only once it is finished, as its maker sees it until then. */
export type Draft<T> = { -readonly [K in keyof T]: T[K] };

/** One registration. Its builder fills in a {@link Draft} of it, which the container freezes when it locks. */
export class Binding {
  readonly provider: Provider | undefined = undefined;
  readonly lifetime: Lifetime | undefined = undefined;
  readonly tag: string | undefined = undefined;
  readonly name: Name | undefined = undefined;
  readonly conditions: readonly Condition[] = NONE;
  readonly fallback: boolean = false;
  /** By parameter name or index. */
  readonly arguments: ReadonlyMap<string, TypeData> | undefined = undefined;
  readonly metadata: object | undefined = undefined;
  readonly hooks: readonly Hook[] = NONE;
  readonly onDispose: Callback | undefined = undefined;
  readonly externallyOwned: boolean = false;
  readonly suppressed: readonly string[] = NONE;
  /** It replaces an earlier binding on purpose. */
  readonly overrides: boolean = false;
  /** On an override of an element: the class that was registered there, by which it can be overridden again. */
  readonly replaces: TypeData | undefined = undefined;
  readonly module: Module | undefined = undefined;
  /** It is scoped only if something that it holds is; otherwise it is a singleton. */
  readonly longestSafeLifetime: boolean = false;
  /** It is part of the graph only if something needs it. */
  readonly onDemand: boolean = false;
  readonly batch: Batch | undefined = undefined;
  readonly found: Found | undefined = undefined;
  readonly group: Group | undefined = undefined;
  /** A scan added this key without being asked for it by name, so a tie matters only to one who asks. */
  readonly incidental: boolean = false;
  /** It stands for a binding of a sibling container, whose planner plans it and whose instances it shares. */
  readonly borrowed: { readonly binding: Binding; readonly planner: unknown } | undefined = undefined;
  /** How many parents its container has. */
  readonly depth: number = 0;

  constructor(
    /**
     * A `collection` declares that one exists, even with no `element`. An `initializer` has only hooks, and a
     * `filler` has the function of `fillMissing` as its factory.
     */
    readonly role: 'service' | 'element' | 'collection' | 'decorator' | 'initializer' | 'scan' | 'filler',
    readonly key: TypeData,
    readonly location: SourceLocation | undefined,
  ) {}

  with(changes: Partial<Binding>): Binding {
    return Object.assign(new Binding(this.role, this.key, this.location), this, changes);
  }

  /** It is an element of a collection, or declares one. */
  get isPart(): boolean {
    return this.role === 'element' || this.role === 'collection';
  }

  get cls(): Class | undefined {
    return this.provider?.kind === 'class' ? this.provider.cls : undefined;
  }
}
