/**
 * Builds any plan by walking it. It needs no preparation, can wait, and keeps its own stack, so depth is no limit.
 * Plans that turn out to be hot are handed to `specialise`.
 */
import type { Node } from '../graph/node';
import { mayBeDisposable } from '../graph/traits';
import { runOutside } from '../scope/ambient';
import { DONE, adopt, discard, dispose, disposedFault, isThenable, own } from '../scope/disposal';
import { BUILDING, ledgerOf, type Flight, type ScopeState } from '../scope/state';
import { Failure, asyncRequired, reentered, through } from './failure';
import { homeOf, readScopeValue } from './homes';
import { assertMade, assignProperties, construct, runHook } from './instances';

/** A step asks for the value of an input, or for a promise to be awaited. */
type Step<T = unknown> = Generator<readonly [Node, ScopeState] | Promise<unknown>, T, unknown>;

/** Makes the value of a marker that resolves later. */
export type Defer = (node: Node, holder: ScopeState) => unknown;

/** One resolve. */
export class Run {
  /** `calling` means that an async factory or hook is on the stack, and will be awaited. */
  state: Flight['run']['state'] = 'running';
  result: unknown;

  private readonly stack: (readonly [Node, Step])[] = [];
  /** The members of a loop of properties, between their construction and their activation. */
  private unfilled: Map<Node, unknown> | undefined;
  /** How many singletons are being built. */
  private singletons = 0;
  private hasWaited = false;

  constructor(
    node: Node,
    scope: ScopeState,
    private readonly args: readonly unknown[],
    private readonly canWait: boolean,
    private readonly defer: Defer,
  ) {
    this.stack.push([node, this.build(node, scope)]);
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
        return scope.isScope ? scope : scope.root;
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
    const values: unknown[] = [];
    for (const input of node.inputs)
      values.push(node.loop && input.loop === node.loop && node.binding ? undefined : yield [input, scope]);
    return values;
  }

  /** Runs users' code. A singleton's timers and callbacks must not keep the scope that happened to build it. */
  private call<R>(fn: () => R, awaited = false): R {
    if (awaited) this.state = 'calling';
    try {
      return this.singletons ? runOutside(fn) : fn();
    } finally {
      this.state = 'running';
    }
  }

  private *instantiate(node: Node, scope: ScopeState, values: readonly unknown[]): Step {
    if (this.hasWaited && scope.isClosed) throw new Failure(disposedFault(scope));
    const provider = node.binding!.provider!;
    const awaited = provider.kind === 'factory' && provider.async;
    let instance = this.call(() => construct(node, values, this.args), awaited);
    if (awaited && !this.canWait && isThenable(instance)) {
      // Nobody gets what it makes, which still has to be disposed.
      instance.then(
        (made) => keep(scope, node, made),
        () => undefined,
      );
      throw new Failure(asyncRequired(node));
    }
    if (awaited && this.canWait) instance = yield Promise.resolve(instance);
    assertMade(node, instance);
    return instance;
  }

  private *activate(node: Node, instance: unknown): Step<void> {
    for (const hook of node.hooks) {
      const result = this.call(() => runHook(node, hook, instance), hook.async);
      if (hook.async) yield Promise.resolve(result);
    }
  }

  private *create(node: Node, scope: ScopeState): Step {
    if (!this.canWait && node.mustWait) throw new Failure(asyncRequired(node));
    const values = yield* this.inputsOf(node, scope);
    const instance = yield* this.instantiate(node, scope, values);
    try {
      this.call(() => assignProperties(node, instance, values));
      if (node.hooks.length) yield* this.activate(node, instance);
    } finally {
      // Even if it is half-built, its constructor may have opened something.
      keep(scope, node, instance);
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
      for (const [i, node] of members.entries()) yield* this.activate(node, instances[i]);
      return instances;
    } finally {
      for (const node of members) unfilled.delete(node);
      instances.forEach((instance, i) => keep(home, members[i], instance));
    }
  }

  private *shared(node: Node, home: ScopeState): Step {
    if (this.unfilled?.has(node)) return this.unfilled.get(node);
    const cell = node.cell!;
    while (home.read(cell) === BUILDING) {
      const flight = home.ledger?.flights?.get(cell);
      const state = flight?.run.state;
      if (!this.canWait) throw new Failure(state === 'waiting' ? asyncRequired(node) : reentered(node));
      if (state === 'calling') throw new Failure(reentered(node));
      // With no flight, it is being built further up the stack, and will be there in a moment.
      yield flight?.done ?? DONE;
    }
    const known = home.read(cell);
    if (known !== undefined) return known;
    if (home.isClosed) throw new Failure(disposedFault(home));

    const members = node.loop ? [node, ...node.loop.filter((each) => each.isShared && each !== node)] : [node];
    const land = this.canWait ? this.takeOff(members, home) : undefined;
    const isSingleton = +(node.lifetime === 'singleton');
    let instances: unknown[] = [];
    let failure: unknown;
    for (const member of members) home.write(member.cell!, BUILDING);
    this.singletons += isSingleton;
    try {
      instances = node.loop ? yield* this.createLoop(members, home) : [yield* this.create(node, home)];
      return instances[0];
    } catch (error) {
      throw (failure = error instanceof Failure ? error : new Failure(undefined, error));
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
      if (this.canWait) yield done;
      throw error;
    }
    const holding = { name: node.name, instance: undefined, dispose: (): Promise<void> => dispose(scope) };
    own(holder, holding);
    const end = (): Promise<void> => dispose(scope).finally(() => holder.ledger!.owned.delete(holding));
    const owned = { value, dispose: end, ...(Symbol.asyncDispose && { [Symbol.asyncDispose]: end }) };
    // A factory that hands it on does not become its owner.
    holder.root.leases.add(owned);
    return owned;
  }
}

/** A registered value has had its owner since the container locked. */
function keep(scope: ScopeState, node: Node, instance: unknown): void {
  if (
    node.kind !== 'value' &&
    (node.lifetime === 'singleton' || node.binding!.externallyOwned || mayBeDisposable(node))
  ) {
    adopt(scope, node, instance);
  }
}
