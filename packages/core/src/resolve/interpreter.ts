/**
 * Builds any plan by walking it. It needs no preparation, can wait, and keeps its own stack, so depth is no limit.
 * Plans that turn out to be hot are handed to `specialise`.
 */
import { TenonError } from '../diagnostics/error';
import type { Cell, Node } from '../graph/node';
import { AWAITS } from '../graph/traits';
import { NONE } from '../model/types';
import { runOutside } from '../scope/ambient';
import { DONE, discard, dispose, disposedFault, endScope, own } from '../scope/disposal';
import { isThenable } from '../scope/members';
import { adopt } from '../scope/ownership';
import { BUILDING, ledgerOf, type Flight, type ScopeState } from '../scope/state';
import { Activity, type Work } from '../scope/waiting';
import { Failure, asyncRequired, originOf, reentered, through } from './failure';
import { homeOf, readScopeValue } from './homes';
import { assertMade, assignProperties, construct, runHook } from './instances';

/** A step asks for the value of an input, or for a promise to be awaited. */
type Step<T = unknown> = Generator<readonly [Node, ScopeState] | Promise<unknown>, T, unknown>;

/** Makes the value of a marker that resolves later. */
export type Defer = (node: Node, holder: ScopeState) => unknown;

/** What the runs of one `getAsync` or `start()` have in common. */
export class Attempt implements Work {
  readonly runs = new Set<Run>();
  /** The shared services that have failed, so that a run beside does not try them again. */
  readonly failed = new Map<Cell, [home: ScopeState, failure: Failure]>();
  /** The failures of branches that were not the first to fail. */
  readonly others: Failure[] = [];

  constructor(readonly isStart = false) {}

  waitsFor(): Iterable<Work> {
    return this.runs;
  }

  /** The services that its first run is in the middle of. */
  names(): string[] {
    const [first] = this.runs;
    return first ? first.names() : [];
  }

  readonly fix =
    'let one of them do without the other while it is being built: keep the Lazy or Factory, and use it afterwards.';
}

/** One resolve, or one branch of a concurrent one. */
export class Run implements Work {
  /** `calling` means that an async factory or hook is on the stack, and will be awaited. */
  state: Flight['run']['state'] = 'running';
  result: unknown;

  private readonly stack: (readonly [Node, Step])[] = [];
  /** The members of a loop of properties, between their construction and their activation. */
  private unfilled: Map<Node, unknown> | undefined;
  /** How many singletons are being built. */
  private singletons = 0;
  private hasWaited = false;
  private readonly canWait: boolean;
  private blockedBy: readonly Work[] = NONE;

  constructor(
    node: Node,
    scope: ScopeState,
    private readonly args: readonly unknown[],
    /** Absent if it cannot wait. */
    private readonly attempt: Attempt | undefined,
    private readonly defer: Defer,
  ) {
    this.canWait = attempt !== undefined;
    this.stack.push([node, this.build(node, scope)]);
  }

  waitsFor(): Iterable<Work> {
    return this.blockedBy;
  }

  names(): string[] {
    return this.stack.filter(([node]) => node.isService).map(([node]) => node.name);
  }

  /** Runs to the end, from what `advance` gave. Rejects with a `Failure`. */
  async finish(first: Promise<unknown> | undefined): Promise<void> {
    for (let wait = first; wait;) {
      const [value, failed] = await wait.then(
        (given) => [given, false] as const,
        (error: unknown) => [error, true] as const,
      );
      this.blockedBy = NONE;
      wait = this.advance(value, failed);
    }
  }

  /** Goes on until it has a result, or else a promise to wait for. Throws a `Failure`. */
  advance(value?: unknown, failed = false): Promise<unknown> | undefined {
    const { stack } = this;
    this.hasWaited ||= this.state === 'waiting';
    this.state = 'running';
    while (stack.length) {
      const [node, step] = stack[stack.length - 1];
      try {
        const next = failed ? step.throw(value) : step.next(value);
        failed = false;
        value = next.value;
        if (next.done) stack.pop();
        else if (Array.isArray(next.value)) stack.push([next.value[0], this.build(next.value[0], next.value[1])]);
        else {
          this.state = 'waiting';
          return next.value as Promise<unknown>;
        }
      } catch (error) {
        stack.pop();
        failed = true;
        value = through(error, node);
      }
    }
    if (failed) throw value;
    this.result = value;
    return undefined;
  }

  private *build(node: Node, scope: ScopeState): Step {
    switch (node.kind) {
      case 'constant':
      case 'absent':
        return node.value;
      case 'Assisted':
        return this.args[node.value as number];
      case 'Scope':
        return (scope.isScope ? scope : scope.root).asDependency();
      case 'scope-value':
        return readScopeValue(node, scope);
      case 'alias':
        return yield [node.inner!, scope];
      case 'Array':
        return yield* this.inputsOf(node, scope);
      case 'Owned':
        return yield* this.owned(node, scope);
    }
    if (node.isDeferred) return this.defer(node, scope);
    return yield* node.isShared ? this.shared(node, homeOf(node, scope)) : this.create(node, scope);
  }

  private *inputsOf(node: Node, scope: ScopeState): Step<unknown[]> {
    if (this.canWait && scope.root.isConcurrent && !node.loop && node.inputs.filter(mayAwait).length > 1)
      return yield* this.sideBySide(node, scope);
    const values: unknown[] = [];
    for (const input of node.inputs)
      values.push(node.loop && input.loop === node.loop && node.binding ? undefined : yield [input, scope]);
    return values;
  }

  /** Builds each input in a run of its own. It waits for all of them, even if one fails. */
  private *sideBySide(node: Node, scope: ScopeState): Step<unknown[]> {
    const branches = node.inputs.map((input) => {
      const branch = new Run(input, scope, this.args, this.attempt, this.defer);
      branch.singletons = this.singletons;
      branch.hasWaited = true;
      return branch;
    });
    this.blockedBy = branches;
    // Each starts on an empty stack, so that depth is no limit.
    const outcomes = yield Promise.allSettled(
      branches.map((branch) => DONE.then(() => branch.finish(branch.advance()))),
    );
    const [first, ...others] = (outcomes as PromiseSettledResult<void>[]).filter((each) => each.status === 'rejected');
    if (!first) return branches.map(({ result }) => result);
    for (const { reason } of others)
      if (originOf(reason) !== originOf(first.reason)) this.attempt!.others.push(through(reason, node));
    throw first.reason;
  }

  /** Runs users' code. A singleton's timers and callbacks must not keep the scope that happened to build it. */
  private call<R>(fn: () => R): R {
    return this.singletons ? runOutside(fn) : fn();
  }

  /** The same for code whose result is awaited. That is a promise, if it is thenable at all. */
  private callAwaited(node: Node, fn: () => unknown): unknown {
    const activity = new Activity(node);
    this.blockedBy = [activity];
    this.state = 'calling';
    try {
      return this.call(() => activity.run(fn));
    } finally {
      this.state = 'running';
    }
  }

  private *instantiate(node: Node, scope: ScopeState, values: readonly unknown[]): Step {
    if (this.hasWaited && scope.isClosed) throw new Failure(disposedFault(scope));
    const provider = node.binding!.provider!;
    const awaited = provider.kind === 'factory' && provider.async;
    const make = (): unknown => construct(node, values, this.args);
    let instance = awaited && this.canWait ? this.callAwaited(node, make) : this.call(make);
    if (awaited && isThenable(instance)) {
      if (!this.canWait) {
        // Nobody gets what it makes, which still has to be disposed.
        instance.then(
          (made) => keep(scope, node, made, values),
          () => undefined,
        );
        throw new Failure(asyncRequired(node));
      }
      instance = yield instance as Promise<unknown>;
    }
    assertMade(node, instance);
    return instance;
  }

  private *activate(node: Node, scope: ScopeState, instance: unknown, values: readonly unknown[]): Step<void> {
    for (const hook of node.hooks) {
      const run = (): unknown => runHook(node, hook, instance);
      const result = hook.async ? this.callAwaited(node, run) : this.call(run);
      if (hook.async && isThenable(result)) yield result as Promise<unknown>;
    }
    const { observer } = scope.root;
    if (!observer || (scope !== scope.root && (node.lifetime !== 'transient' || !observer.wantsTransients()))) return;
    const tell = (): unknown => observer.built(node, instance, values, this.canWait);
    try {
      const result = this.canWait ? this.callAwaited(node, tell) : tell();
      if (result) yield result as Promise<unknown>;
    } catch (error) {
      throw error instanceof TenonError ? new Failure(error.diagnostics[0], error.cause) : error;
    }
  }

  /** Keeps a failed start from disposing what somebody else has got. */
  private markUse(node: Node, home: ScopeState): void {
    if (home.kind === 'root' && !this.attempt?.isStart) home.root.inUse?.add(node);
  }

  private *create(node: Node, scope: ScopeState): Step {
    if (!this.canWait && node.mustWait) throw new Failure(asyncRequired(node));
    this.markUse(node, scope);
    const values = yield* this.inputsOf(node, scope);
    const instance = yield* this.instantiate(node, scope, values);
    try {
      this.call(() => assignProperties(node, instance, values));
      if (node.hooks.length || scope.root.observer) yield* this.activate(node, scope, instance, values);
    } finally {
      // Even if it is half-built, its constructor may have opened something.
      keep(scope, node, instance, values);
    }
    return instance;
  }

  /** Constructs every member of a loop of properties, then fills them all, then activates them. */
  private *createLoop(members: readonly Node[], home: ScopeState): Step<unknown[]> {
    const unfilled = (this.unfilled ??= new Map());
    const values: unknown[][] = [];
    const instances: unknown[] = [];
    try {
      for (const node of members) values.push(yield* this.inputsOf(node, home));
      for (const [i, node] of members.entries()) {
        instances.push(yield* this.instantiate(node, home, values[i]));
        unfilled.set(node, instances[i]);
      }
      for (const [i, node] of members.entries()) {
        for (const [j, input] of node.inputs.entries())
          if (input.loop === node.loop) values[i][j] = yield [input, home];
        this.call(() => assignProperties(node, instances[i], values[i]));
      }
      for (const [i, node] of members.entries()) yield* this.activate(node, home, instances[i], values[i]);
      return instances;
    } finally {
      for (const node of members) unfilled.delete(node);
      instances.forEach((instance, i) => keep(home, members[i], instance, values[i]));
    }
  }

  private *shared(node: Node, home: ScopeState): Step {
    if (this.unfilled?.has(node)) return this.unfilled.get(node);
    const cell = node.cell!;
    this.markUse(node, home);
    while (home.read(cell) === BUILDING) {
      const flight = home.ledger?.flights?.get(cell);
      const state = flight?.run.state;
      if (!this.canWait) throw new Failure(state === 'waiting' ? asyncRequired(node) : reentered(node));
      if (state === 'calling') throw new Failure(reentered(node));
      // With no flight, it is being built further up the stack, and will be there in a moment.
      if (flight) this.blockedBy = [flight.run];
      yield flight?.done ?? DONE;
    }
    const known = home.read(cell);
    if (known !== undefined) return known;
    if (home.isClosed) throw new Failure(disposedFault(home));
    const earlier = this.attempt?.failed.get(cell);
    if (earlier?.[0] === home) throw earlier[1];

    const members = node.loop ? [node, ...node.loop.filter((each) => each.isShared && each !== node)] : [node];
    const land = this.canWait ? this.takeOff(members, home) : undefined;
    const isSingleton = +(node.lifetime === 'singleton');
    let instances: unknown[] = [];
    let failure: Failure | undefined;
    for (const member of members) home.write(member.cell!, BUILDING);
    this.singletons += isSingleton;
    try {
      instances = node.loop ? yield* this.createLoop(members, home) : [yield* this.create(node, home)];
      return instances[0];
    } catch (error) {
      failure = error instanceof Failure ? error : new Failure(undefined, error);
      this.attempt?.failed.set(cell, [home, failure]);
      throw failure;
    } finally {
      this.singletons -= isSingleton;
      members.forEach((member, i) => home.write(member.cell!, instances[i]));
      land?.(failure);
    }
  }

  /** Lets other callers wait for these instances. The returned function tells them how it went. */
  private takeOff(members: readonly Node[], home: ScopeState): (failure: unknown) => void {
    const flights = (ledgerOf(home).flights ??= new Map());
    let settle!: (failure: unknown) => void;
    const done = new Promise<void>(
      (resolve, reject) => (settle = (failure): void => (failure ? reject(failure) : resolve())),
    );
    done.catch(() => undefined);
    for (const { cell } of members) flights.set(cell!, { done, run: this });
    return (failure) => {
      for (const { cell } of members) flights.delete(cell!);
      settle(failure);
    };
  }

  private *owned(node: Node, holder: ScopeState): Step {
    const scope = holder.spawn('owned');
    let value: unknown;
    try {
      value = yield [node.inputs[0], scope];
    } catch (error) {
      scope.close();
      const done = discard(scope, holder);
      this.blockedBy = scope.ledger ? [scope.ledger] : NONE;
      if (this.canWait) yield done;
      throw error;
    }
    const holding = { subject: node, instance: undefined, inner: scope, dispose: (): Promise<void> => endScope(scope) };
    this.markUse(node, holder);
    own(holder, holding);
    const end = (): Promise<void> => dispose(scope).finally(() => holder.ledger!.owned.delete(holding));
    const owned = { value, dispose: end, ...(Symbol.asyncDispose && { [Symbol.asyncDispose]: end }) };
    // A factory that hands it on does not become its owner.
    holder.root.leases.add(owned);
    return owned;
  }
}

const mayAwait = ({ traits }: Node): boolean => (traits & AWAITS) !== 0;

/** A registered value has had its owner since the container locked. */
function keep(scope: ScopeState, node: Node, instance: unknown, values: readonly unknown[]): void {
  if (node.kind !== 'value') adopt(scope, node, instance, values);
}
