/** What users call on a scope. A container is the outermost one. */
import type { TenonError } from '../diagnostics/error';
import { afterFailedWork, badScopeValue, notAnInstance } from '../explain/misuse/containers';
import { badScopeOptions } from '../explain/misuse/options';
import type { Class } from '../model/binding';
import type { CallData } from '../model/metadata';
import { coreOf } from '../model/steps';
import type { ServiceStep } from '../model/plan';
import { isObject, serialOf, textOf, wrap } from '../model/types';
import type { Planner } from '../plan/planner';
import { isClass } from '../read/classes';
import { takeCall, toFunction } from '../read/requests';
import { instanceFactsOf } from '../read/instance-facts';
import { bindTo, runIn } from '../runtime/ambient';
import { dispose } from '../runtime/disposal';
import type { Entry } from '../runtime/entry';
import { assertOpen, through, toError } from '../runtime/failure';
import { countHolds, hold, onRelease } from '../runtime/holds';
import { keeperOf } from '../runtime/homes';
import { NO_SHORTCUTS, ScopeState, cleanupOf } from '../runtime/state';
import { classProvider } from './builder';
import { Checker } from './checker';
import { SLOT, requestedType, type Entries, type Slotted } from './entries';
import { expectArguments } from './host';
import type { ScopeOptions } from './settings';
import { oneOff } from './unregistered';

/** What a scope needs of its container. */
export interface Root extends ScopeState {
  lock(): Entries;
  /** The planner; or, if the container is not locked, one that is thrown away. */
  preview(): Planner;
}

export abstract class BaseScope extends ScopeState {
  protected get root(): Root {
    return this.runtime.root as Root;
  }

  spawn(kind: 'call' | 'scope' | 'owned', tag?: ScopeState['tag']): NestedScope {
    return new NestedScope(kind, this, tag, this.runtime);
  }

  protected entry(args: ArrayLike<unknown>, method: string, count?: number): Entry {
    assertOpen(this);
    return this.root.lock().find(args, method, count);
  }

  /** The slow path of `get`. It takes a count, since passing on `arguments` would allocate on the fast path too. */
  protected entryOf(count: number, request: unknown): Entry {
    return this.entry(count ? [request] : [], 'get');
  }

  abstract get(...args: unknown[]): unknown;

  tryGet(...args: unknown[]): unknown {
    return this.entry(args, 'tryGet').get(this);
  }

  getAll(...args: unknown[]): unknown {
    return this.entry(args, 'getAll').get(this);
  }

  getAsync(...args: unknown[]): Promise<unknown> {
    try {
      return this.entry(args, 'getAsync').getAsync(this);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  has(...args: unknown[]): boolean {
    const planner = this.root.preview();
    const step = planner.request(wrap('Optional', requestedType(args, 'has')));
    // A key that cannot be one has no answer.
    const why = step.kind === 'missing' ? planner.observations.faults.of(step)[0]?.kind : undefined;
    if (why === 'unusable-key' || why === 'closed-family') new Checker(planner).check(step);
    return step.kind !== 'absent';
  }

  private oneOff(provider: ReturnType<typeof classProvider>, call?: CallData): Entry {
    assertOpen(this);
    const entries = this.root.lock();
    const { cls, instanceFacts, typeArgs } = provider;
    const id = [
      serialOf(cls),
      instanceFacts && `seen ${instanceFacts.id}`,
      typeArgs?.map((type) => textOf(type, true)),
    ].join();
    if (!entries.oneOffs.has(id)) entries.oneOffs.set(id, entries.of(oneOff(provider, call)));
    return entries.oneOffs.get(id)!;
  }

  create(...args: unknown[]): unknown {
    const call = takeCall(args);
    const [cls, ...assisted] = args;
    const entry = this.oneOff(classProvider(cls, undefined, 'create', call), call);
    expectArguments(entry.step, assisted.length, 'create()');
    return entry.call(this, assisted);
  }

  buildUp(instance: unknown, ...rest: unknown[]): unknown {
    const call = takeCall(rest);
    const cls: unknown = typeof instance === 'object' && instance && Object.getPrototypeOf(instance)?.constructor;
    if (!isClass(cls)) throw notAnInstance(instance);
    const instanceFacts = instanceFactsOf(instance as object, cls, call);
    return this.oneOff({ kind: 'class', cls: cls as Class, existing: true, instanceFacts }, call).call(this, [
      instance,
    ]);
  }

  createScope(options?: ScopeOptions): NestedScope {
    const { runtime } = this;
    assertOpen(this);
    if (runtime.shortcuts === NO_SHORTCUTS) this.root.lock();
    return new NestedScope('scope', this, options === undefined ? undefined : tagIn(options), runtime);
  }

  /** A subclass of `Container` can override `createScope`, and `runInScope` goes through that. */
  protected openScope(options: ScopeOptions | undefined): NestedScope {
    return this.createScope(options);
  }

  async runInScope(...args: unknown[]): Promise<unknown> {
    const fn = toFunction<(scope: NestedScope) => unknown>(args.at(-1), 'runInScope()');
    const scope = this.openScope(args.length > 1 ? (args[0] as ScopeOptions) : undefined);
    const end = async (): Promise<void> => {
      while (countHolds(scope)) await new Promise<void>((resolve) => onRelease(scope, resolve));
      await scope.dispose();
    };
    let result: unknown;
    try {
      result = await runIn(scope, () => fn(scope));
    } catch (error) {
      // If disposal fails too, neither error may hide the other.
      await end().catch((failure: TenonError) => {
        throw afterFailedWork(failure, error);
      });
      throw error;
    }
    await end();
    return result;
  }

  set(...args: unknown[]): void {
    const step = coreOf(this.entry(args, 'set', 2).step);
    if (step.kind !== 'scope-value') throw badScopeValue(step.key, 'no-scope-value');
    setValue(this, step, args[1]);
  }

  run<R>(fn: () => R): R {
    assertOpen(this);
    return runIn(this.entered(), toFunction(fn, 'run()'));
  }

  bind<A extends unknown[], R>(fn: (...args: A) => R): (...args: A) => R {
    return bindTo(this.entered(), toFunction(fn, 'bind()'));
  }

  /**
   * Links a nested scope to its parent before it becomes ambient. A timer may then keep it alive, so the parent's
   * disposal has to empty it.
   */
  private entered(): this {
    if (this.parent?.isScope && !this.isClosed) cleanupOf(this);
    return this;
  }

  hold(): () => void {
    assertOpen(this);
    return hold(this);
  }

  dispose(): Promise<void> {
    return dispose(this);
  }
}

// Not every browser has the symbol yet.
if (Symbol.asyncDispose) {
  Object.defineProperty(BaseScope.prototype, Symbol.asyncDispose, {
    value(this: BaseScope): Promise<void> {
      return this.dispose();
    },
    writable: true,
    configurable: true,
  });
}

export function setValue(scope: ScopeState, step: ServiceStep, value: unknown): void {
  if (value === undefined) throw badScopeValue(step.key, 'undefined');
  let keeper: ScopeState;
  try {
    keeper = keeperOf(step, scope);
  } catch (error) {
    throw toError(scope, through(error, step));
  }
  if (keeper.read(step.home!) !== undefined) throw badScopeValue(step.key, 'set-twice');
  keeper.write(step.home!, value);
}

function tagIn(options: ScopeOptions): string | undefined {
  if (isObject(options) && (options.tag === undefined || typeof options.tag === 'string')) return options.tag;
  throw badScopeOptions();
}

export class NestedScope extends BaseScope {
  get(request?: unknown): unknown {
    const { shortcuts, root } = this.runtime;
    const slot = (request as Slotted)?.[SLOT] ?? 0;
    // A closed container has no shortcuts, so most scopes need to look only at themselves.
    const isKnown = shortcuts[slot] === request && (this.parent === root ? !this.closed : !this.isClosed);
    return (isKnown ? (shortcuts[slot + 1] as Entry) : this.entryOf(arguments.length, request)).getIn(this);
  }
}
