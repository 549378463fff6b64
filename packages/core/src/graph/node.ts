import type { Fault } from '../diagnostics/fault';
import type { Binding, Class, Hook, Module } from '../model/binding';
import type { Member } from '../model/definition';
import type { Lifetime } from '../model/keys';
import type { SourceLocation, TypeData } from '../model/metadata';
import { NONE, nameOf } from '../model/types';
import { className, dataOf } from '../read/classes';
import type { Planner } from './planner';

/** `missing` stands for a dependency that no single binding answers. */
export type ServiceKind = 'class' | 'factory' | 'value' | 'scope-value' | 'alias' | 'missing';

/** Markers that give their holder a way to resolve later. */
export type DeferredKind = 'Lazy' | 'Meta' | 'Factory' | 'Keyed' | 'Family' | 'Iterable' | 'Promise';

/** `absent` is an optional dependency that has no binding. */
export type MarkerKind = DeferredKind | 'Array' | 'Owned' | 'Scope' | 'Assisted' | 'constant' | 'absent';

const DEFERRED = new Set(['Lazy', 'Meta', 'Factory', 'Keyed', 'Family', 'Iterable', 'Promise']);

/** Where a dependency is asked for. */
export interface Site {
  /** The service that asks. Absent for a direct resolve. */
  readonly holder?: Node;
  readonly member?: string;
  /** The classes named by a `whenWithin` that are among the consumers, up to the nearest shared one. */
  readonly within: readonly Class[];
  readonly module?: Module;
}

export const DIRECT: Site = { within: NONE };

/** Where a shared instance is kept. Containers that plan a service alike use one cell for it. */
export interface Cell {
  /** Of the container whose bindings are enough to plan it. */
  readonly planner: Planner;
  /** A scope's index for it, or -1 if the scope keeps it in a map. */
  readonly slot: number;
  /** A singleton's instance. */
  value: unknown;
}

/** A service as planned for one closed type and context, or a marker between two services. */
export class Node {
  /** For a service, one for each member. */
  inputs: readonly Node[] = NONE;
  members: readonly Member[] = NONE;
  binding: Binding | undefined = undefined;
  /** The type arguments of its class or factory. */
  env: readonly (TypeData | undefined)[] = NONE;
  /** Absent on a marker and on an alias. */
  lifetime: Lifetime | undefined = undefined;
  tag: string | undefined = undefined;
  hooks: readonly Hook[] = NONE;
  faults: readonly Fault[] = NONE;
  /** What a decorator wraps, or an alias stands for. */
  inner: Node | undefined = undefined;
  /** Where it was first asked for. */
  site: Site = DIRECT;
  /** The `within` of its own members. */
  within: readonly Class[] = NONE;
  /** It is one of several plans of its binding, which differ by their consumers. */
  contextual = false;
  /** Bindings that one of its members would get, if a `whenWithin` were met. */
  nearMisses: readonly { readonly binding: Binding; readonly cls: Class }[] = NONE;
  /** Equal for plans of the same binding, type and context in any container. */
  identity: object | string = this;
  /** It stands for every form of an open generic, so it is checked and never built. */
  template = false;
  /** It is scoped only if something that it holds is. */
  longestSafeLifetime = false;
  /** The value of a constant, the index of an `Assisted` argument, the names of a `Keyed`, or why it is missing. */
  value: unknown = undefined;

  // What `analyse` works out.
  analysed = false;
  traits = 0;
  /** That of the deepest container that has a binding in its plan. */
  depth = 0;
  /** The longest chain of services that is built with it, not counting singletons. */
  height = 0;
  /** How many values building it makes, counting each shared input as one. */
  size = 1;
  /** The `Assisted` parameters that its caller has to fill. */
  assisted: readonly Node[] = NONE;
  /** The nodes that it needs, and that need it in turn. */
  loop: readonly Node[] | undefined = undefined;
  cell: Cell | undefined = undefined;
  /** The checks found no error in it or under it. */
  sound = false;
  /** Scratch space for `survey`. */
  visit = 0;

  // What `resolve/` makes of it. A `WeakMap` would keep the room that it took for every child container's nodes.
  entry: unknown = undefined;
  resolver: unknown = undefined;

  constructor(
    readonly planner: Planner,
    readonly kind: ServiceKind | MarkerKind,
    readonly key: TypeData,
  ) {}

  get isService(): boolean {
    return this.binding !== undefined || this.kind === 'missing';
  }

  /** Its inputs are not built with it. */
  get isDeferred(): boolean {
    return this.binding === undefined && DEFERRED.has(this.kind);
  }

  /** It keeps what it resolves later. */
  get isLazy(): boolean {
    return this.kind === 'Lazy' || this.kind === 'Meta';
  }

  get isShared(): boolean {
    return this.lifetime === 'singleton' || this.lifetime === 'scoped';
  }

  /** Its own factory or activation is awaited. */
  get isAsync(): boolean {
    const provider = this.binding?.provider;
    return (provider?.kind === 'factory' && provider.async) || (this.hooks !== NONE && this.hooks.some((h) => h.async));
  }

  /** It cannot be built without waiting. */
  get mustWait(): boolean {
    const provider = this.binding?.provider;
    const mayBeSync = provider?.kind === 'factory' && provider.mayBeSync && this.lifetime !== 'singleton';
    return mayBeSync ? this.hooks.some((hook) => hook.async) : this.isAsync;
  }

  get cls(): Class | undefined {
    return this.binding?.cls;
  }

  /** The service under all decorators and aliases. */
  get core(): Node {
    let node = this.inner;
    while (node?.inner) node = node.inner;
    return node ?? this;
  }

  /** The class with its type arguments, or else the key. */
  get name(): string {
    const { cls } = this;
    if (!cls) return nameOf(this.key) + (this.binding?.role === 'decorator' ? ' decorator' : '');
    const args =
      this.env.length && this.env.every(Boolean) ? `<${this.env.map((arg) => nameOf(arg!)).join(', ')}>` : '';
    return className(cls) + args;
  }

  /** Of its class, or else of its registration. */
  get location(): SourceLocation | undefined {
    const provider = this.binding?.provider;
    const declared = provider?.kind === 'class' ? dataOf(provider.cls) : provider?.kind === 'factory' && provider.call;
    return declared || this.binding?.location;
  }

  addFault(fault: Fault): this {
    this.faults = [...this.faults, fault];
    return this;
  }
}
