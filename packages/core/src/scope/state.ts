import type { Cell, Node } from '../graph/node';
import type { Planner } from '../graph/planner';
import type { Callback } from '../model/binding';
import type { Work } from './waiting';

/** What a cell holds while its instance is being built. An empty cell holds `undefined`, which no service can be. */
export const BUILDING: unique symbol = Symbol('building');

/** The tag of a scope that stands for a scope of any tag. */
export const EVERY_TAG: unique symbol = Symbol('every tag');

/** Something that a scope has to dispose. */
export interface Holding {
  readonly subject: { readonly name: string };
  readonly instance: unknown;
  readonly dispose: Callback;
  /** The scope whose end `dispose` waits for, if it is Tenon's own function. */
  readonly inner?: ScopeState;
}

/** A creation that has awaited something, and that other callers can wait for. */
export interface Flight {
  readonly done: Promise<void>;
  readonly run: Work & { readonly state: 'waiting' | 'running' | 'calling' };
}

/** What most scopes never need, and so do not allocate. */
export class Ledger implements Work {
  /** In order of completion. */
  readonly owned = new Set<Holding>();
  /** Only those that have something to dispose or to wait for. The others are left to the garbage collector. */
  readonly nested = new Set<ScopeState>();
  /** Asynchronous resolves that have not ended. */
  runs: Map<Promise<unknown>, Work> | undefined = undefined;
  flights: Map<Cell, Flight> | undefined = undefined;
  disposal: Promise<void> | undefined = undefined;
  /** A disposer is on the stack. */
  disposing = false;
  disposed = false;
  /** The disposer that is being awaited. */
  current: Work | undefined = undefined;

  *waitsFor(): Iterable<Work | undefined> {
    yield this.current;
    if (this.runs) yield* this.runs.values();
    for (const { ledger } of this.nested) yield ledger;
  }
}

/** Up to this many scoped instances are searched one by one. */
const FEW = 100;
const ENDED: unknown[] = [];

/**
 * Where instances live. A `root` is a container, and owns singletons. A `loose` one lasts for a single resolve
 * outside any scope: what it makes is the caller's, unless the resolve fails.
 */
export abstract class ScopeState {
  /** Scoped instances, by the slot of their cell. */
  slots: unknown[];
  /** Those whose cell has no slot. */
  guests: Map<Cell, unknown> | undefined = undefined;
  /** All of those instances again, once a large scope has been searched for one. */
  index: Set<unknown> | undefined = undefined;
  ledger: Ledger | undefined = undefined;
  holds: { count: number; watchers: (() => void)[] } | undefined = undefined;
  closed = false;

  constructor(
    /** An `owned` one is disposed with its holder, and not as a nested scope. */
    readonly kind: 'root' | 'loose' | 'scope' | 'owned',
    readonly parent: ScopeState | undefined,
    readonly tag: string | typeof EVERY_TAG | undefined,
    slots: number,
    /** Its container's planner, if scoped services can live in it and it has not ended. */
    public plannedBy: Planner | undefined,
  ) {
    this.slots = new Array(slots);
  }

  /** The container that it was made from. */
  abstract readonly root: RootState;

  abstract spawn(kind: 'loose' | 'scope' | 'owned', tag?: string | typeof EVERY_TAG): ScopeState;

  /** Scoped services can live in it. */
  get isScope(): boolean {
    return this.kind === 'scope' || this.kind === 'owned';
  }

  /** What a service that it owns gets for `Scope`. */
  asDependency(): object {
    return this;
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

  /** Refuses new resolves from here on. */
  close(): void {
    this.closed = true;
  }

  /** Lets go of its instances. A timer that was started in a scope keeps the scope itself for as long as it lives. */
  empty(): void {
    this.slots = ENDED;
    this.guests = this.index = this.plannedBy = undefined;
    if (!this.holds?.count) this.holds = undefined;
  }

  /** Whether this is one of its scoped instances or values. */
  keeps(instance: object): boolean {
    const { slots, guests } = this;
    if (!guests && slots.length <= FEW) return slots.includes(instance);
    return (this.index ??= new Set([...slots, ...(guests?.values() ?? [])])).has(instance);
  }

  read(cell: Cell): unknown {
    if (this.kind === 'root') return cell.value;
    return cell.slot < 0 ? this.guests?.get(cell) : this.slots[cell.slot];
  }

  write(cell: Cell, value: unknown): void {
    if (this.kind === 'root') cell.value = value;
    else if (this.slots === ENDED) return;
    else if (cell.slot < 0) (this.guests ??= new Map()).set(cell, value);
    else this.slots[cell.slot] = value;
    this.index?.add(value);
  }
}

/** Hears of each new singleton, and of each transient that one holds. */
export interface Observer {
  /** Whether it wants to hear of all other transients too. */
  wantsTransients(): boolean;
  /** It may return a promise only if `canWait`. It throws only `TenonError`s. */
  built(node: Node, instance: unknown, inputs: readonly unknown[], canWait: boolean): unknown;
}

export interface RootState extends ScopeState {
  readonly planner: Planner;
  /** Instances that have an owner, or must never get one. A container shares the set with its children. */
  readonly leases: WeakSet<object>;
  /** The container whose scopes it shares: itself, or the one that it extends. */
  readonly host: RootState;
  /** Whether independent async factories overlap. */
  readonly isConcurrent: boolean;
  /** An empty loose scope, so that a resolve which makes nothing to dispose needs none of its own. */
  spare: ScopeState;
  observer: Observer | undefined;
  /** While a start may still be undone: the services that others have asked for, which then have to stay. */
  inUse: Set<Node> | undefined;
}

/** A scope that closed with no ledger had nothing to dispose, and nobody comes back to it. An `owned` one has its holder for that. */
function newLedger(scope: ScopeState): Ledger {
  const ledger = new Ledger();
  ledger.disposed = scope.kind === 'owned' ? scope.closed : scope.isClosed;
  return ledger;
}

/** The scope's ledger. From now on, the disposal of its parents reaches it. */
export function ledgerOf(scope: ScopeState): Ledger {
  const ledger = (scope.ledger ??= newLedger(scope));
  for (let at = scope; at.parent && !at.closed && (at.kind === 'scope' || at.kind === 'root'); at = at.parent) {
    const { nested } = (at.parent.ledger ??= newLedger(at.parent));
    if (nested.has(at)) break;
    nested.add(at);
  }
  return ledger;
}
