/** What Tenon's other packages need of containers and scopes, beyond the public API. */
import type { Code } from '../diagnostics/diagnostic';
import { notAContainer } from '../explain/misuse/containers';
import { locationOf, nameOfStep } from '../explain/names';
import { selfWaitError } from '../explain/running';
import type { Binding } from '../model/binding';
import type { Lifetime, Resolvable } from '../model/keys';
import type { SourceLocation } from '../model/metadata';
import type { ServiceStep, Step } from '../model/plan';
import { coreOf, isAsync, isBound, isService, isSingleton, isTemplate } from '../model/steps';
import { AWAITS, OUTER, SCOPED } from '../model/traits';
import { eagerInputs, reach, survey } from '../model/walk';
import { liveGraph } from '../plan/live-graph';
import type { Activity } from '../runtime/activity';
import { ambientScope, runIn } from '../runtime/ambient';
import { endScope as end } from '../runtime/disposal';
import { assertOpen } from '../runtime/failure';
import { countHolds, onRelease } from '../runtime/holds';
import { unlessLooping as watch } from '../runtime/self-waits';
import { buildIn } from '../runtime/start';
import type { ScopeState, Work } from '../runtime/state';
import type { Container, Scope } from './api';
import type { RootScope } from './container';
import { requestedType } from './entries';
import { Container as Face, ROOT, faceOf } from './face';
import { setValue } from './scope';

export function rootOf(container: Container): RootScope {
  if (container instanceof Face) return container[ROOT];
  throw notAContainer(container);
}

export function addBinding(container: Container, binding: Binding): void {
  rootOf(container).add(binding, 'a provider');
}

/** Throws if what a dependency needs has an error. `async` says whether it may need `getAsync`. */
export function checkDependency(container: Container, request: Resolvable<unknown>): { async: boolean } {
  const root = rootOf(container);
  const { step } = root.lock().find([request], 'getAsync');
  const isPending = (each: Step): boolean => (each.traits & AWAITS) !== 0 && !isBuilt(each, root);
  const pending = reach([step].filter(isPending), (each) => eagerInputs(each).filter(isPending));
  return { async: [...pending.keys()].some(isAsync) };
}

function isBuilt(step: Step, { runtime }: RootScope): boolean {
  return isSingleton(step) && runtime.singletonAt(step.home!) !== undefined;
}

/** What other packages may know of a planned service. */
export interface Service {
  /** The same for each description of one service. */
  readonly id: object;
  readonly binding: Binding;
  readonly lifetime: Lifetime;
  readonly name: string;
  readonly location: SourceLocation | undefined;
  /** It is a singleton that a parent or a lender keeps. */
  readonly isInherited: boolean;
}

function describe(step: ServiceStep, root: RootScope): Service {
  return {
    id: step,
    binding: step.binding,
    lifetime: step.lifetime,
    get name(): string {
      return nameOfStep(step);
    },
    get location(): SourceLocation | undefined {
      return locationOf(step);
    },
    isInherited: step.lifetime === 'singleton' && step.home!.plan !== root.planner.plan,
  };
}

/** Builds a singleton, unless it is there already, and awaits whatever that takes. */
export async function buildSingleton(container: Container, { id }: Service): Promise<void> {
  const root = rootOf(container);
  if (!isBuilt(id as Step, root)) await buildIn(root, id as Step);
}

/** A new instance, which nobody has got yet. */
export interface Built {
  readonly service: Service;
  readonly instance: unknown;
  /** What its constructor or factory was given. */
  readonly inputs: readonly unknown[];
  /** Whether the resolve would await a promise. */
  readonly canWait: boolean;
}

/** Tells of each new singleton, of each transient that one holds, and of other transients while they are wanted. */
export function observe(
  container: Container,
  observer: { wantsTransients(): boolean; built(built: Built): Promise<void> | void },
): void {
  const root = rootOf(container);
  root.runtime.observer = {
    wantsTransients: observer.wantsTransients,
    built: (step, instance, inputs, canWait): unknown =>
      observer.built({ service: describe(step, root), instance, inputs, canWait }),
  };
}

/** A child that counts as its parent where the ambient scope is looked for, so that all such children share scopes. */
export function extend(container: Container): Container {
  const base = rootOf(container);
  const child = base.createChild();
  child.runtime.base = base.runtime;
  return faceOf(child) as unknown as Container;
}

/** Bindings that stand for a container's own in its siblings. It goes on building and owning their instances. */
export function lend(lender: Container): Binding[] {
  const root = rootOf(lender);
  root.lock();
  const { planner } = root;
  return planner.catalog
    .all()
    .filter(({ depth, borrowed }) => depth === planner.catalog.depth && !borrowed)
    .map((binding) => binding.with({ borrowed: { binding, planner }, onDispose: undefined }));
}

/** Leaves a child that owns nothing to the garbage collector. What it has handed out keeps working. */
export function detach(container: Container): void {
  const { cleanup, parent } = rootOf(container);
  if (!cleanup!.resources.last && !cleanup!.nested.last) parent!.cleanup!.nested.remove(cleanup!);
}

/** The ambient scope of a container or the nearest one around it that has a tag, unless that has ended. */
export function openScopeTagged(container: Container, tag: string): Scope | undefined {
  let scope = ambientScope(rootOf(container).runtime);
  while (scope && scope.tag !== tag) scope = scope.parent;
  return scope?.isClosed ? undefined : (scope as Scope | undefined);
}

/** Verifies, and gives the services, each after those that it needs. */
export function servicesOf(container: Container): Service[] {
  const root = rootOf(container);
  const { steps } = liveGraph(root.verified());
  // In a loop, the one behind a Lazy or a Factory comes last.
  const ordered = survey(steps, undefined, eagerInputs).steps;
  return ordered.flatMap((step) => (isService(step) && !isTemplate(step) ? describe(step, root) : []));
}

/** What a dependency would be. */
export interface Preview {
  /** It is or holds something of a scope. */
  readonly isScoped: boolean;
  readonly isTransient: boolean;
  /** The bindings of all that is built with it. */
  readonly needs: readonly Binding[];
}

/** Plans a dependency, with no check and no lock. */
export function previewOf(container: Container, request: Resolvable<unknown>): Preview {
  const step = rootOf(container)
    .preview()
    .request(requestedType([request], 'get'));
  const service = isService(step) ? step : coreOf(step);
  return {
    isScoped: (step.traits & (SCOPED | OUTER)) !== 0,
    isTransient: isService(service) && service.lifetime === 'transient',
    needs: [...reach([step], eagerInputs).keys()].filter(isBound).map(({ binding }) => binding),
  };
}

/** Work of another package that a factory, hook or disposer may come to wait for. */
export interface Awaited extends Work {
  names(): readonly string[];
  /** How to get out of a loop. */
  readonly fix: string;
  /** Called if the caller gets an error in place of the outcome. */
  abandon?(): void;
}

/** Gives the outcome of `work`; or rejects with `cycle`, if that cannot come while the caller awaits it. */
export function unlessLooping<T>(outcome: Promise<T>, work: Awaited, caller?: Activity): Promise<T> {
  const subjects = (): { name: string }[] => work.names().map((name) => ({ name }));
  return watch(outcome, { ...work, subjects, explain: (wait) => selfWaitError(wait, work.fix) }, caller);
}

/** As `scope.dispose()`, but with no promise if the scope has ended on return and nothing threw. */
export function endScope(scope: Scope): Promise<void> | undefined {
  return end(scope as unknown as ScopeState);
}

/** As `scope.set(key, value)` for the scopes of one container, with the key looked up once. */
export function setterFor<T>(container: Container, key: Resolvable<T>): (scope: Scope, value: T) => void {
  const root = rootOf(container);
  const step = coreOf(root.lock().find([key], 'set').step);
  return (scope, value) => {
    const state = scope as unknown as ScopeState;
    if (state.runtime !== root.runtime || step.kind !== 'scope-value') return scope.set(key as never, value as never);
    assertOpen(state);
    setValue(state, step, value);
  };
}

export function verifyExcept(container: Container, ignored: readonly Code[]): void {
  rootOf(container).verified(ignored);
}

/** As `scope.run`, but for a disposed scope too: it is then a resolve in `fn` that fails. */
export function enterScope<R>(scope: Scope, fn: () => R): R {
  return runIn(scope as unknown as ScopeState, fn);
}

export function holdsOn(scope: Scope): number {
  return countHolds(scope as unknown as ScopeState);
}

/** Calls back each time that the last hold on a scope is released. */
export function watchHolds(scope: Scope, callback: () => void): void {
  onRelease(scope as unknown as ScopeState, callback);
}
