/** What users call on a scope. A container is the outermost one. */
import { TenonError, createError } from '../diagnostics/error';
import { summarise } from '../diagnostics/format';
import type { Planner } from '../graph/planner';
import type { Class } from '../model/binding';
import type { CallData } from '../model/metadata';
import { isObject, nameOf, serialOf, textOf, wrap } from '../model/types';
import { isClass } from '../read/classes';
import { kindOf, takeCall, toFunction } from '../read/requests';
import { sight } from '../read/sighting';
import type { Entry } from '../resolve/entry';
import { through, toError } from '../resolve/failure';
import { homeOf } from '../resolve/homes';
import { bindTo, runIn } from '../scope/ambient';
import { assertOpen, dispose } from '../scope/disposal';
import { countHolds, hold, onRelease } from '../scope/holds';
import { ScopeState, ledgerOf, type EVERY_TAG, type RootState } from '../scope/state';
import type { ScopeOptions } from './api';
import { classProvider } from './builder';
import { SLOT, checkedEntry, requestedType, type Entries, type Shortcuts, type Slotted } from './entries';
import { oneOff } from './unregistered';

/** What a scope needs of its container. */
export interface Root extends RootState {
  /** Empty before it locks and after it closes, so that a hit needs no other check. */
  readonly shortcuts: Shortcuts;
  /** The planner of the outermost container, which counts the slots. */
  readonly outermost: Planner;
  /** The entries of `create` and `buildUp`. */
  readonly oneOffs: Map<string, Entry>;
  lock(): Entries;
  /** The planner; or, if the container is not locked, one that is thrown away. */
  preview(): Planner;
}

export abstract class BaseScope extends ScopeState {
  abstract override readonly root: Root;

  spawn(kind: 'loose' | 'scope' | 'owned', tag?: string | typeof EVERY_TAG): NestedScope {
    return new NestedScope(kind, this, tag);
  }

  protected entry(args: ArrayLike<unknown>, method: string, count?: number): Entry {
    assertOpen(this);
    return this.root.lock().find(args, method, count);
  }

  /** For `get`. Passing on its `arguments`, or a rest parameter, would allocate on the fast path too. */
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
    const node = planner.request(wrap('Optional', requestedType(args, 'has')));
    if (!node.binding && node.faults[0]?.code === 'unresolved-type') checkedEntry(planner, node);
    return node.kind !== 'absent';
  }

  private oneOff(provider: ReturnType<typeof classProvider>, call?: CallData): Entry {
    assertOpen(this);
    const { root } = this;
    root.lock();
    const { cls, sighting, typeArgs } = provider;
    const id = [serialOf(cls), sighting && `seen ${sighting.id}`, typeArgs?.map((type) => textOf(type, true))].join();
    if (!root.oneOffs.has(id))
      root.oneOffs.set(id, checkedEntry(root.planner, root.planner.request(oneOff(provider, call))));
    return root.oneOffs.get(id)!;
  }

  create(...args: unknown[]): unknown {
    const call = takeCall(args);
    const [cls, ...assisted] = args;
    return this.oneOff(classProvider(cls, undefined, 'create', call), call)
      .expect(assisted.length, 'create()')
      .call(this, assisted);
  }

  buildUp(instance: unknown, ...rest: unknown[]): unknown {
    const call = takeCall(rest);
    const cls: unknown = typeof instance === 'object' && instance && Object.getPrototypeOf(instance)?.constructor;
    if (!isClass(cls)) {
      throw createError(
        'invalid-key',
        `buildUp() needs an instance of a class, and got ${kindOf(instance)}.`,
        'pass the instance. To build one, use create().',
      );
    }
    const sighting = sight(instance as object, cls, call);
    return this.oneOff({ kind: 'class', cls: cls as Class, existing: true, sighting }, call).call(this, [instance]);
  }

  createScope(options?: ScopeOptions): NestedScope {
    assertOpen(this);
    this.root.lock();
    return new NestedScope('scope', this, options === undefined ? undefined : tagIn(options));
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
      await end().catch(({ diagnostics: [one, ...others], errors }: TenonError) => {
        const hints = [...one.hints, `Before that, the work in the scope threw (see \`cause\`): ${summarise(error)}`];
        throw new TenonError([{ ...one, hints }, ...others], { errors, cause: error });
      });
      throw error;
    }
    await end();
    return result;
  }

  set(...args: unknown[]): void {
    const node = this.entry(args, 'set', 2).node.core;
    const refuse = (problem: string, fix: string): never => {
      throw createError('invalid-scope-value', `${nameOf(node.key)} ${problem}.`, fix);
    };
    if (node.kind !== 'scope-value')
      refuse('is not a scope value, so it cannot be set', 'register it with .toScopeValue().');
    if (args[1] === undefined)
      refuse('cannot be set to undefined', 'check where the value comes from. If there is none, set null.');
    let home: ScopeState;
    try {
      home = homeOf(node, this);
    } catch (error) {
      throw toError(through(error, node));
    }
    if (home.read(node.cell!) !== undefined) {
      refuse(
        'has a value in this scope already',
        'set it once, before anything reads it. For another value, open a nested scope.',
      );
    }
    home.write(node.cell!, args[1]);
  }

  run<R>(fn: () => R): R {
    assertOpen(this);
    return runIn(this.entered(), toFunction(fn, 'run()'));
  }

  bind<A extends unknown[], R>(fn: (...args: A) => R): (...args: A) => R {
    return bindTo(this.entered(), toFunction(fn, 'bind()'));
  }

  /** A timer can keep a scope that has been ambient, so the end of the scope around it has to reach and empty it. */
  private entered(): this {
    if (this.parent?.isScope && !this.isClosed) ledgerOf(this);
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

function tagIn(options: ScopeOptions): string | undefined {
  if (isObject(options) && (options.tag === undefined || typeof options.tag === 'string')) return options.tag;
  throw createError(
    'invalid-option',
    'the options of a scope are not an object with a string as its tag.',
    "pass { tag: 'job' }, or nothing.",
  );
}

export class NestedScope extends BaseScope {
  readonly root: Root;

  constructor(kind: 'loose' | 'scope' | 'owned', parent: BaseScope, tag: string | typeof EVERY_TAG | undefined) {
    const { root } = parent;
    const isLoose = kind === 'loose';
    super(kind, parent, tag, isLoose ? 0 : root.outermost.slots, isLoose ? undefined : root.planner);
    this.root = root;
  }

  get(request?: unknown): unknown {
    const { root } = this;
    const { shortcuts } = root;
    const slot = (request as Slotted)?.[SLOT] ?? 0;
    // A closed container has no shortcuts, so most scopes need to look only at themselves.
    const isKnown = shortcuts[slot] === request && (this.parent === root ? !this.closed : !this.isClosed);
    return (isKnown ? (shortcuts[slot + 1] as Entry) : this.entryOf(arguments.length, request)).getIn(this);
  }
}
