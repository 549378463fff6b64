/**
 * Builds any step by walking it. It needs no preparation, can wait, and keeps its own stack, so depth is no limit.
 * Steps that turn out to be hot are handed to `specialise`.
 */
import type { DeferredStep, MarkerStep, ServiceStep, Step } from '../model/plan';
import { isAsync, isShared, isShown, mustWait } from '../model/steps';
import { AWAITS } from '../model/traits';
import { NONE } from '../model/types';
import { hasAmbientScope, runOutside } from './ambient';
import type { Attempt } from './attempt';
import { DONE } from './disposal';
import { Failure, asFailure, disposedFault, through } from './failure';
import { keeperOf, readScopeValue } from './homes';
import { make } from './instances';
import { MAX_RECURSION, buildPlain, isPlainSingleton, type BuildOther } from './singletons';
import { BUILDING, cleanupOf, type ScopeState, type Work } from './state';
import { assertStillOpen, makeAndWait, makeLoop, makeOwned, observerOf, waitForBuild } from './tasks';
import type { RunState, Task } from './tasks';

/** Makes the value of a marker that resolves later. */
export type Defer = (step: DeferredStep, holder: ScopeState) => unknown;

/** Stands for a value that a new frame on the stack is going to give. */
const PENDING = Symbol();

/** A step that is being built. */
interface Frame {
  readonly step: Step;
  readonly scope: ScopeState;
  /** Those of its inputs so far. For a loop of properties, the instances of its members. */
  readonly values: unknown[];
  /** The shared services whose homes it has marked as `BUILDING`. */
  claims: readonly ServiceStep[];
  /** Takes over from the plain walk through the inputs. */
  task: Task | undefined;
}

const mayAwait = ({ traits }: Step): boolean => (traits & AWAITS) !== 0;

/** What a service that is built in a scope gets for `Scope`. Outside any, that is the container. */
const publicScope = (scope: ScopeState): object => (scope.isScope ? scope : scope.runtime.root).asDependency();

/** One resolve, or one branch of a concurrent one. */
export class Run implements RunState, Work {
  state: RunState['state'] = 'running';
  blockedBy: RunState['blockedBy'] = NONE;
  unfilled: RunState['unfilled'] = undefined;
  hasWaited = false;
  singletons = 0;
  /** What goes to the frame on top of the stack next, and in the end the result. */
  value: unknown = undefined;

  /** How many calls of `buildPlain` are on the stack around this run. */
  private depth = 0;
  /** Whether `value` is an error. */
  private failed = false;
  private readonly stack: Frame[] = [];

  constructor(
    private readonly defer: Defer,
    readonly args: readonly unknown[] = NONE,
    readonly attempt: Attempt | undefined = undefined,
  ) {}

  waitsFor(): Iterable<Work | undefined> {
    return this.blockedBy;
  }

  /** The services that it is in the middle of. */
  way(): Step[] {
    return this.stack.map(({ step }) => step).filter(isShown);
  }

  /** Builds a step. If that has to wait, it gives a promise; the result is then in `value`. Throws a `Failure`. */
  build(step: Step, scope: ScopeState): Promise<void> | undefined {
    this.ask(step, scope);
    const wait = this.advance();
    return wait && this.finish(wait);
  }

  private async finish(first: Promise<unknown>): Promise<void> {
    for (let wait: Promise<unknown> | undefined = first; wait; wait = this.advance()) {
      this.state = 'waiting';
      this.hasWaited = true;
      try {
        this.value = await wait;
      } catch (error) {
        this.value = error;
        this.failed = true;
      }
      this.state = 'running';
      this.blockedBy = NONE;
    }
  }

  /** Goes on until it has the result, or else a promise to wait for. */
  private advance(): Promise<unknown> | undefined {
    const { stack } = this;
    while (stack.length > 0) {
      const frame = stack[stack.length - 1];
      try {
        const wait = frame.task === undefined ? this.gather(frame) : this.resume(frame, frame.task);
        if (wait !== undefined) return wait;
      } catch (error) {
        const failure = asFailure(error);
        this.leave(frame, through(failure, frame.step), failure);
      }
    }
    if (this.failed) throw this.value;
    return undefined;
  }

  /** Takes the value of one input, and asks for the next. With the last one, it makes the step's own value. */
  private gather(frame: Frame): undefined {
    const { step, scope, values } = frame;
    if (this.failed) throw this.value;
    if (this.value !== PENDING) values.push(this.value);
    if (values.length < step.inputs.length) this.ask(step.inputs[values.length], scope);
    else if (step.kind === 'alias') this.leave(frame, values[0]);
    else if (step.kind === 'Array') this.leave(frame, values);
    else this.complete(frame, step as ServiceStep);
    return undefined;
  }

  private complete(frame: Frame, service: ServiceStep): void {
    const { scope, values } = frame;
    if ((mayAwait(service) && isAsync(service)) || observerOf(service, scope) !== undefined) {
      frame.task = makeAndWait(this, service, scope, values);
      return;
    }
    assertStillOpen(this, scope);
    // A singleton's timers and callbacks must not keep the scope that happened to build it.
    const mustLeaveScope = this.singletons > 0 && hasAmbientScope();
    this.leave(frame, mustLeaveScope ? this.makeOutside(frame, service) : make(service, scope, values, this.args));
  }

  private makeOutside({ scope, values }: Frame, service: ServiceStep): unknown {
    return runOutside(() => make(service, scope, values, this.args));
  }

  private resume(frame: Frame, task: Task): Promise<unknown> | undefined {
    const { done, value } = this.failed ? task.throw(this.value) : task.next(this.value);
    this.failed = false;
    if (!done) {
      if (!Array.isArray(value)) return value as Promise<unknown>;
      this.ask(value[0], value[1]);
      return undefined;
    }
    this.leave(frame, value);
    // The task has only waited, and left the step to be asked for again.
    if (value === PENDING) this.ask(frame.step, frame.scope);
    return undefined;
  }

  private ask(step: Step, scope: ScopeState): void {
    try {
      this.value = this.enter(step, scope);
    } catch (error) {
      this.value = through(error, step);
      this.failed = true;
    }
  }

  /** Gives the value of a step if that is at hand, and otherwise puts a frame on the stack. */
  private enter(step: Step, scope: ScopeState): unknown {
    switch (step.kind) {
      case 'class':
      case 'factory':
      case 'value':
        return this.enterService(step, scope);
      case 'constant':
      case 'absent':
        return step.value;
      case 'Assisted':
        return this.args[step.position];
      case 'Scope':
        return publicScope(scope);
      case 'scope-value':
        return readScopeValue(step, scope);
      case 'alias':
      case 'Array':
        this.push(step, scope);
        return PENDING;
      case 'Owned':
        this.markUse(step, scope);
        this.push(step, scope).task = makeOwned(this, step as MarkerStep, scope);
        return PENDING;
      case 'missing':
      case 'incomplete':
        // The checks refuse these before anything runs.
        throw new TypeError(step.kind);
      default:
        // A new kind of step does not compile here until it has a case, or is one that resolves later.
        step.kind satisfies DeferredStep['kind'];
        return this.defer(step as DeferredStep, scope);
    }
  }

  private push(step: Step, scope: ScopeState): Frame {
    const frame: Frame = { step, scope, values: [], claims: NONE, task: undefined };
    this.stack.push(frame);
    if (this.attempt && scope.runtime.isConcurrent && !step.loop && step.inputs.filter(mayAwait).length > 1)
      frame.task = this.sideBySide(frame);
    return frame;
  }

  private assertCanBuild(service: ServiceStep): void {
    if (!this.attempt && mayAwait(service) && mustWait(service)) throw new Failure({ kind: 'must-wait', service });
  }

  private enterService(service: ServiceStep, scope: ScopeState): unknown {
    if (service.home !== undefined) return this.enterShared(service, scope);
    this.assertCanBuild(service);
    this.markUse(service, scope);
    this.push(service, scope);
    return PENDING;
  }

  private enterShared(service: ServiceStep, scope: ScopeState): unknown {
    const keeper = keeperOf(service, scope);
    if (this.unfilled?.has(service)) return this.unfilled.get(service);
    this.markUse(service, keeper);
    const known = keeper.read(service.home!);
    if (known === BUILDING) this.push(service, keeper).task = this.join(service, keeper);
    else if (known !== undefined) return known;
    else if (keeper.isClosed) throw new Failure(disposedFault(keeper));
    else if (this.mayRecurse(service, keeper)) return this.recurse(service, keeper);
    else this.beginShared(service, keeper);
    return PENDING;
  }

  private mayRecurse(service: ServiceStep, keeper: ScopeState): boolean {
    const { observer, inUse } = keeper.runtime;
    return !this.attempt && !observer && !inUse && this.depth < MAX_RECURSION && isPlainSingleton(service, keeper);
  }

  private recurse(service: ServiceStep, root: ScopeState): unknown {
    root.slots.length = root.runtime.plan.slots.singleton;
    const buildOther: BuildOther = (step, scope, depth) => {
      const run = new Run(this.defer, this.args);
      run.depth = depth;
      void run.build(step, scope);
      return run.value;
    };
    return runOutside(() => buildPlain(service, root, this.depth, buildOther));
  }

  private *join(service: ServiceStep, keeper: ScopeState): Task {
    yield* waitForBuild(this, service, keeper);
    return PENDING;
  }

  private beginShared(service: ServiceStep, keeper: ScopeState): void {
    const earlier = this.attempt?.failed.get(service.home!);
    if (earlier?.[0] === keeper) throw earlier[1];
    this.assertCanBuild(service);

    const frame = this.push(service, keeper);
    const { loop } = service;
    const claims = (frame.claims = loop ? [...new Set([service, ...loop.filter(isShared)])] : [service]);
    if (loop) frame.task = makeLoop(this, claims, keeper, frame.values);
    if (service.lifetime === 'singleton') this.singletons++;
    for (let i = 0; i < claims.length; i++) {
      keeper.write(claims[i].home!, BUILDING);
      if (this.attempt) (cleanupOf(keeper).builds ??= new Map()).set(claims[i].home!, { run: this, waiters: [] });
    }
  }

  /** Takes the frame off the stack, and fills or clears the homes that it has claimed. */
  private leave({ scope, claims, values }: Frame, value: unknown, failure?: Failure): void {
    this.stack.pop();
    this.value = value;
    this.failed = failure !== undefined;
    if (claims.length > 0 && claims[0].lifetime === 'singleton') this.singletons--;
    for (let i = 0; i < claims.length; i++) {
      const home = claims[i].home!;
      scope.write(home, failure ? undefined : i === 0 ? value : values[i]);
      if (!this.attempt) continue;
      const builds = scope.cleanup!.builds!;
      if (failure) this.attempt.failed.set(home, [scope, failure]);
      for (const tell of builds.get(home)!.waiters) tell(failure);
      builds.delete(home);
    }
  }

  /** Keeps a start that fails from disposing what somebody else has got. */
  private markUse(step: Step, { kind, runtime }: ScopeState): void {
    if (runtime.inUse !== undefined && kind === 'root' && !this.attempt?.isStart) runtime.inUse.add(step);
  }

  /** Builds each input in a run of its own. It waits for all of them, even if one fails. */
  private *sideBySide({ step, scope }: Frame): Task {
    const branches = step.inputs.map(() => new Run(this.defer, this.args, this.attempt));
    this.blockedBy = branches;
    const outcomes = branches.map(async (branch, i) => {
      branch.singletons = this.singletons;
      branch.hasWaited = true;
      // Each starts on an empty stack, so that depth is no limit.
      await DONE;
      await branch.build(step.inputs[i], scope);
    });
    const settled = (yield Promise.allSettled(outcomes)) as PromiseSettledResult<void>[];
    const [first, ...others] = settled.filter((each) => each.status === 'rejected');
    for (const { reason } of others) this.attempt!.others.push(through(reason, step));
    if (first) throw first.reason;
    const values = branches.map(({ value }) => value);
    return step.kind === 'Array' ? values : yield* makeAndWait(this, step as ServiceStep, scope, values);
  }
}

/** Builds a step that awaits nothing. Throws a `Failure`. */
export function interpret(step: Step, scope: ScopeState, args: readonly unknown[], defer: Defer): unknown {
  const run = new Run(defer, args);
  void run.build(step, scope);
  return run.value;
}
