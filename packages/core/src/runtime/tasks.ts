/**
 * The parts of a resolve that wait, or that need their inputs in another order. Each is a generator that the interpreter
 * drives. The common case needs none of them.
 */
import type { MarkerStep, ServiceStep, Step } from '../model/plan';
import { Activity } from './activity';
import { runOutside } from './ambient';
import type { Attempt } from './attempt';
import { DONE, discard, dispose, endScope, own } from './disposal';
import { Failure, disposedFault } from './failure';
import { assertMade, assignProperties, construct, runHook } from './instances';
import { isThenable } from './members';
import { adopt, ownerFor } from './ownership';
import { BUILDING, cleanupOf, type Observer, type PendingBuild, type ScopeState, type Work } from './state';

/** It yields a step and a scope to get the value of that, or a promise to have it awaited. */
export type Task<T = unknown> = Generator<readonly [Step, ScopeState] | Promise<unknown>, T, unknown>;

/** What a task knows of the resolve that it is part of. */
export interface RunState {
  /** `calling` means that an async factory or hook is on the stack, and will be awaited. */
  state: PendingBuild['run']['state'];
  blockedBy: readonly (Work | undefined)[];
  /** Absent if the resolve cannot wait. */
  readonly attempt: Attempt | undefined;
  readonly args: readonly unknown[];
  readonly hasWaited: boolean;
  /** How many singletons are being built. */
  readonly singletons: number;
  /** The members of a loop of properties, between their construction and their activation. */
  unfilled: Map<Step, unknown> | undefined;
}

/** Runs users' code. A singleton's timers and callbacks must not keep the scope that happened to build it. */
function call<R>(run: RunState, fn: () => R): R {
  return run.singletons ? runOutside(fn) : fn();
}

/** The same for code whose result is awaited, if the resolve can wait. */
function* callAndWait(run: RunState, service: ServiceStep, fn: () => unknown): Task {
  if (!run.attempt) return call(run, fn);
  const activity = new Activity(service);
  let result: unknown;
  run.blockedBy = [activity];
  run.state = 'calling';
  try {
    result = call(run, () => activity.run(fn));
  } finally {
    run.state = 'running';
  }
  // The activity keeps its subject while it is pending, and `result` is then a promise.
  return activity.subject ? yield result as Promise<unknown> : result;
}

export function assertStillOpen(run: RunState, scope: ScopeState): void {
  if (run.hasWaited && scope.isClosed) throw new Failure(disposedFault(scope));
}

function* instantiate(run: RunState, service: ServiceStep, scope: ScopeState, values: readonly unknown[]): Task {
  assertStillOpen(run, scope);
  const { provider } = service.binding;
  const isAwaited = provider?.kind === 'factory' && provider.async;
  const create = (): unknown => construct(service, values, run.args);
  const instance = isAwaited ? yield* callAndWait(run, service, create) : call(run, create);
  if (isAwaited && !run.attempt && isThenable(instance)) {
    // Nobody gets what it makes, which still has to be disposed.
    const owner = cleanupOf(ownerFor(scope)).scope;
    instance.then(
      (made) => adopt(owner, service, made, values),
      () => undefined,
    );
    throw new Failure({ kind: 'must-wait', service });
  }
  assertMade(service, instance);
  return instance;
}

/** The observer that wants to hear of this service, if there is one. */
export function observerOf(
  { lifetime }: ServiceStep,
  { kind, runtime: { observer } }: ScopeState,
): Observer | undefined {
  if (observer === undefined) return undefined;
  return kind === 'root' || (lifetime === 'transient' && observer.wantsTransients()) ? observer : undefined;
}

function* activate(run: RunState, service: ServiceStep, scope: ScopeState, instance: unknown, values: unknown[]): Task {
  for (const hook of service.hooks) {
    const fn = (): unknown => runHook(service, hook, instance);
    if (hook.async) yield* callAndWait(run, service, fn);
    else call(run, fn);
  }
  const observer = observerOf(service, scope);
  try {
    if (observer) yield* callAndWait(run, service, () => observer.built(service, instance, values, !!run.attempt));
  } catch (error) {
    throw new Failure({ kind: 'observer-threw', error });
  }
  return instance;
}

/** What `make` does, for a service that may have to wait on the way. */
export function* makeAndWait(run: RunState, service: ServiceStep, scope: ScopeState, values: unknown[]): Task {
  const instance = yield* instantiate(run, service, scope, values);
  try {
    call(run, () => assignProperties(service, instance, values));
    return yield* activate(run, service, scope, instance, values);
  } finally {
    adopt(scope, service, instance, values);
  }
}

/** Constructs every member of a loop of properties, then fills them all, then activates them. */
export function* makeLoop(
  run: RunState,
  members: readonly ServiceStep[],
  scope: ScopeState,
  instances: unknown[],
): Task {
  const unfilled = (run.unfilled ??= new Map());
  const values = members.map((): unknown[] => []);
  try {
    for (const [i, { inputs, loop }] of members.entries())
      for (const input of inputs) values[i].push(input.loop === loop ? undefined : yield [input, scope]);
    for (const [i, member] of members.entries())
      unfilled.set(member, (instances[i] = yield* instantiate(run, member, scope, values[i])));
    for (const [i, member] of members.entries()) {
      for (const [j, input] of member.inputs.entries())
        if (input.loop === member.loop) values[i][j] = yield [input, scope];
      call(run, () => assignProperties(member, instances[i], values[i]));
    }
    for (const [i, member] of members.entries()) yield* activate(run, member, scope, instances[i], values[i]);
    return instances[0];
  } finally {
    for (const member of members) unfilled.delete(member);
    instances.forEach((instance, i) => adopt(scope, members[i], instance, values[i]));
  }
}

/** Waits until another resolve has built a shared service, or has failed to. */
export function* waitForBuild(run: RunState, service: ServiceStep, keeper: ScopeState): Task<void> {
  while (keeper.read(service.home!) === BUILDING) {
    const build = keeper.cleanup?.builds?.get(service.home!);
    const state = build?.run.state;
    if (!run.attempt && state === 'waiting') throw new Failure({ kind: 'must-wait', service });
    if (!run.attempt || state === 'calling') throw new Failure({ kind: 'reentered', step: service });
    run.blockedBy = [build?.run];
    // If no resolve that can wait is building it, then one further up the stack is, and it will be there in a moment.
    yield build
      ? new Promise<void>((ok, fail) => build.waiters.push((failure) => (failure ? fail(failure) : ok())))
      : DONE;
  }
}

export function* makeOwned(run: RunState, step: MarkerStep, holder: ScopeState): Task {
  const scope = holder.spawn('owned');
  let value: unknown;
  try {
    value = yield [step.inputs[0], scope];
  } catch (error) {
    scope.close();
    const done = discard(scope, holder);
    run.blockedBy = [scope.cleanup];
    if (run.attempt) yield done;
    throw error;
  }
  const resource = own(holder, step, undefined, () => endScope(scope), scope);
  const end = (): Promise<void> => dispose(scope).finally(() => holder.cleanup!.resources.remove(resource));
  const owned = { value, dispose: end, ...(Symbol.asyncDispose && { [Symbol.asyncDispose]: end }) };
  // A factory that hands it on does not become its owner.
  holder.runtime.claimed.add(owned);
  return owned;
}
