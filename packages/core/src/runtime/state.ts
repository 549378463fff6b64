/** Where instances live: the tables of a container, and those of each of its scopes. */
import type { Callback } from '../model/binding';
import type { Home, Plan, ServiceStep, Step } from '../model/plan';
import type { Subject } from '../model/run-faults';
import type { Host } from './host';
import { List, type Linked } from './list';

/** What a home holds while its instance is being built. An empty one holds `undefined`, which no service can be. */
export const BUILDING: unique symbol = Symbol();

/** The tag of a scope that stands for a scope of any tag. */
export const EVERY_TAG: unique symbol = Symbol();

/** Gives the value of a step in a scope. Throws a `Failure`. */
export type Resolver = (scope: ScopeState) => unknown;

/** Something in progress, which cannot end before all that it waits for has. */
export interface Work {
  waitsFor(): Iterable<Work | undefined>;
}

/** Something that a scope has to dispose. */
export interface Resource extends Linked<Resource> {
  readonly subject: Subject | undefined;
  readonly instance: unknown;
  /** Absent if the search for a disposer was put off until the scope ends. The instance is then not `claimed` yet. */
  readonly dispose: Callback | undefined;
  /** If `dispose` is Tenon's own function: the scope whose end it waits for. */
  readonly inner: ScopeState | undefined;
}

/** A shared instance that a resolve which can wait is building. */
export interface PendingBuild {
  readonly run: Work & { readonly state: 'waiting' | 'running' | 'calling' };
  /** Each is told of the failure, or of none, when the build has ended. */
  readonly waiters: ((failure: unknown) => void)[];
}

/** What a scope has to see to when it ends. Most scopes have nothing, and so never allocate this. */
export class Cleanup implements Work, Linked<Cleanup> {
  previous: Cleanup | undefined = undefined;
  next: Cleanup | undefined = undefined;
  /** In the order in which they were finished. */
  readonly resources = new List<Resource>();
  /** The cleanups of the nested scopes. A scope with no cleanup is left to the garbage collector. */
  readonly nested = new List<Cleanup>();
  /** The asynchronous resolves that have not ended, by the promise of their end. */
  runs: Map<Promise<unknown>, Work> | undefined = undefined;
  builds: Map<Home, PendingBuild> | undefined = undefined;
  /** Is there once the disposal has begun. It never rejects. */
  disposal: Promise<void> | undefined = undefined;
  /** The disposer that was called last. */
  disposer: Work | undefined = undefined;
  isInDisposer = false;
  isDone: boolean;

  constructor(readonly scope: ScopeState) {
    // If the scope has closed already, no later disposal will visit this cleanup. The exception is an `owned` scope,
    // which its holder still ends.
    this.isDone = scope.kind === 'owned' ? scope.closed : scope.isClosed;
  }

  waitsFor(): Iterable<Work | undefined> {
    return [this.disposer, ...(this.runs?.values() ?? []), ...this.nested.newestFirst()];
  }
}

/** What few scopes have. It is kept apart, since each field of a scope adds to the cost of opening one. */
export interface Extras {
  /** The scoped instances that a child container has planned. In `slots`, each tenant would lengthen every scope. */
  ofChildren?: Map<Home, unknown>;
  /** All of its instances again, once a large scope has been searched for one. */
  index?: Set<unknown>;
  holds?: number;
  onRelease?: (() => void)[];
}

/**
 * A `root` is a container, and keeps its singletons. A `call` scope lasts for one resolve outside any scope: what it
 * makes is the caller's, unless the resolve fails. An `owned` scope is that of an `Owned`, and ends with its holder.
 */
export type ScopeKind = 'root' | 'call' | 'scope' | 'owned';

/** Up to this many instances are searched one by one. */
const FEW = 100;
/** The slots of a scope that keeps nothing. Nothing is ever written to them. */
const NO_SLOTS: unknown[] = [];

export abstract class ScopeState {
  // The fields are only declared, since the engine runs field initializers as a function of their own.
  declare readonly kind: ScopeKind;
  declare readonly parent: ScopeState | undefined;
  declare readonly tag: string | typeof EVERY_TAG | undefined;
  declare readonly runtime: Runtime;
  /** Its shared instances, by the slot of their home. */
  declare slots: unknown[];
  /** The plan whose scoped services may use `slots` with no further check. */
  declare plan: Plan | undefined;
  declare closed: boolean;
  declare cleanup: Cleanup | undefined;
  declare extras: Extras | undefined;

  constructor(kind: ScopeKind, parent: ScopeState | undefined, tag: ScopeState['tag'], runtime: Runtime) {
    const isScope = kind === 'scope' || kind === 'owned';
    this.kind = kind;
    this.parent = parent;
    this.tag = tag;
    this.runtime = runtime;
    this.slots = isScope ? new Array(runtime.slotCounts.scoped) : kind === 'root' ? [] : NO_SLOTS;
    this.plan = isScope ? runtime.plan : undefined;
    this.closed = false;
    this.cleanup = undefined;
    this.extras = undefined;
  }

  abstract spawn(kind: Exclude<ScopeKind, 'root'>, tag?: ScopeState['tag']): ScopeState;

  /** Whether scoped services can live in it. */
  get isScope(): boolean {
    return this.kind === 'scope' || this.kind === 'owned';
  }

  get isClosed(): boolean {
    if (this.closed) return true;
    for (let scope = this.parent; scope !== undefined; scope = scope.parent) if (scope.closed) return true;
    return false;
  }

  isWithin(other: ScopeState): boolean {
    if (other === this) return true;
    for (let scope = this.parent; scope !== undefined; scope = scope.parent) if (scope === other) return true;
    return false;
  }

  /** What a service that it owns gets for `Scope`. */
  asDependency(): object {
    return this;
  }

  /** Refuses new resolves from here on. */
  close(): void {
    this.closed = true;
  }

  /** Lets go of its instances. A timer that was started in a scope keeps the scope itself for as long as it lives. */
  empty(): void {
    const { extras } = this;
    this.slots = NO_SLOTS;
    this.plan = undefined;
    if (extras !== undefined)
      this.extras = extras.holds ? { holds: extras.holds, onRelease: extras.onRelease } : undefined;
  }

  /** Whether this is one of its shared instances or values. */
  keeps(instance: object): boolean {
    const { slots } = this;
    const ofChildren = this.extras?.ofChildren;
    if (ofChildren === undefined && slots.length <= FEW) return slots.includes(instance);
    return ((this.extras ??= {}).index ??= new Set([...slots, ...(ofChildren?.values() ?? [])])).has(instance);
  }

  read(home: Home): unknown {
    return home.plan.depth === 0 || this.kind === 'root' ? this.slots[home.slot] : this.extras?.ofChildren?.get(home);
  }

  write(home: Home, value: unknown): void {
    const { slots } = this;
    if (slots === NO_SLOTS) return;
    if (home.plan.depth === 0 || this.kind === 'root') {
      // A write far past the end would turn the array into a hash table.
      while (slots.length < home.slot) slots.push(undefined);
      slots[home.slot] = value;
    } else ((this.extras ??= {}).ofChildren ??= new Map()).set(home, value);
    this.extras?.index?.add(value);
  }
}

/** The scope's cleanup. From now on, the disposal of the scopes around reaches it. */
export function cleanupOf(scope: ScopeState): Cleanup {
  const cleanup = (scope.cleanup ??= new Cleanup(scope));
  for (let at = scope; at.parent && !at.closed && (at.kind === 'scope' || at.kind === 'root'); at = at.parent) {
    const { nested } = (at.parent.cleanup ??= new Cleanup(at.parent));
    if (nested.has(at.cleanup!)) break;
    nested.add(at.cleanup!);
  }
  return cleanup;
}

/** Hears of each new singleton, and of each transient that one holds. */
export interface Observer {
  /** Whether it wants to hear of all other transients too. */
  wantsTransients(): boolean;
  /** It may return a promise only if `canWait`. */
  built(step: ServiceStep, instance: unknown, inputs: readonly unknown[], canWait: boolean): unknown;
}

/**
 * The shortcuts of a container that is not locked, or is closed. A key with no slot reads entry 0, so that entry is an
 * object which no request equals.
 */
export const NO_SHORTCUTS: unknown[] = [{}];

/** The tables of one container. A plan holds none of this, so it stays plain data. */
export class Runtime {
  /** The container, as the outermost scope. It and the next three are there once `load` has been called. */
  root!: ScopeState;
  plan!: Plan;
  /** The slot counts of the outermost container's plan. They give a new scope its size. */
  slotCounts!: Plan['slots'];
  /** An empty `call` scope, so that a resolve which makes nothing to dispose need not open one. */
  idleCall!: ScopeState;

  /** The container whose scopes it shares: itself, or the one that it extends. */
  base: Runtime = this;
  /** The instances that have an owner, or must never get one. A container shares the set with its children. */
  readonly claimed: WeakSet<object>;
  /** The services whose disposers returned no promise the last time. */
  readonly synchronous = new WeakSet<Subject>();
  /** The container's table of the keys that `get` is asked for often. It is here to be one step away from each scope. */
  shortcuts: unknown[] = NO_SHORTCUTS;
  entries = new WeakMap<Step, object>();
  resolvers = new WeakMap<Step, Resolver>();
  /** For the scoped services of its parents: whether it would build them in another way. */
  changes: Map<ServiceStep, boolean> | undefined = undefined;
  /** Whether the type of each service that it has built declares a disposer. */
  declaredDisposers: WeakMap<ServiceStep, boolean> | undefined = undefined;
  observer: Observer | undefined = undefined;
  /** While a start may still be undone: the steps that others have asked for, whose instances then have to stay. */
  inUse: Set<Step> | undefined = undefined;

  constructor(
    readonly host: Host,
    /** Whether independent async factories overlap. */
    readonly isConcurrent: boolean,
    private readonly parent?: Runtime,
  ) {
    this.claimed = parent?.claimed ?? new WeakSet();
  }

  load(plan: Plan): void {
    this.plan = plan;
    this.slotCounts = this.parent?.slotCounts ?? plan.slots;
    this.idleCall = this.root.spawn('call');
  }

  /** The container that keeps a singleton: this one, a parent, or a sibling that lends it. */
  keeperOf({ plan }: Home): ScopeState {
    return (plan === this.plan ? this : (this.host.runtimeOf(plan) as Runtime)).root;
  }

  /** The instance of a singleton that has been built. */
  singletonAt(home: Home): unknown {
    const instance = this.keeperOf(home).slots[home.slot];
    return instance === BUILDING ? undefined : instance;
  }

  /** The same, unless a start that fails could still take it back. */
  lastingSingletonAt(home: Home): unknown {
    return this.keeperOf(home).runtime.inUse ? undefined : this.singletonAt(home);
  }

  /** Drops the resolvers, which hold singletons. */
  forget(): void {
    this.entries = new WeakMap();
    this.resolvers = new WeakMap();
  }
}
