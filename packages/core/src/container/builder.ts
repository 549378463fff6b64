import { severityOf } from '../diagnostics/fault';
import { builderError, type BuilderMisuse } from '../explain/builder-misuse';
import type { Binding, Callback, ClassProvider, Condition, Draft, Provider } from '../model/binding';
import type { Lifetime } from '../model/keys';
import type { CallData, SourceLocation, TypeData } from '../model/metadata';
import { first, identityOf, isMarker, isObject, nameOf, unwrap } from '../model/types';
import { isClass } from '../read/classes';
import { asksFor } from '../read/identity';
import { carriedType, leadingKey, takeCall, toClass, toFunction, toName, toTypes } from '../read/requests';

/** What a binding was added to. */
export interface Registry {
  /** A value that is `undefined` is then left to the checks, so that an override can still replace it. */
  readonly checksValuesLater?: boolean;
  /** Throws if it takes no more changes. */
  assertUnlocked(what: string, at: SourceLocation | undefined): void;
}

export function classProvider(
  given: unknown,
  extra: unknown,
  method: string,
  at: SourceLocation | undefined,
): ClassProvider {
  if (extra === undefined && isClass(given)) {
    return { kind: 'class', cls: given, deps: undefined, allowPrivate: undefined, typeArgs: undefined };
  }
  // The compiler passes `Repository<User>` as a type, since the value has no arguments.
  const type = carriedType(given);
  const instantiated = type?.args && isClass(identityOf(type)) ? type : undefined;
  const cls = toClass(instantiated ? identityOf(instantiated) : given, `${method}()`, at);
  const options =
    isObject(extra) && 'allowPrivate' in extra ? (extra as { allowPrivate: boolean; deps?: unknown }) : undefined;
  const listed = options ? options.deps : extra;
  const deps = listed === undefined ? undefined : toTypes(listed, cls.name, at);
  return { kind: 'class', cls, deps, allowPrivate: options?.allowPrivate, typeArgs: instantiated?.args };
}

const LIFE_CYCLE = ['class', 'factory'];

/** Fills in a binding, and refuses at once what makes no sense. `registration.ts` has its public types. */
export class Builder {
  /** `register(Class)` provides the class itself, until the builder names something else. */
  private provisional: boolean;

  constructor(
    readonly binding: Draft<Binding>,
    private readonly registry: Registry,
  ) {
    this.provisional = binding.provider !== undefined;
  }

  protected refuse(misuse: BuilderMisuse): never {
    throw builderError(this.binding, misuse);
  }

  /** `kinds` are the providers that the method makes sense for. */
  protected edit(method: string, kinds?: readonly string[]): Draft<Binding> {
    const { binding } = this;
    this.registry.assertUnlocked(`.${method}()`, binding.location);
    const kind = binding.provider?.kind;
    if (kinds && kind && !kinds.includes(kind)) this.refuse({ kind: 'wrong-provider', method, provider: kind });
    return binding;
  }

  private provide(method: string, provider: Provider): this {
    const binding = this.edit(method);
    if (binding.provider && !this.provisional) this.refuse({ kind: 'two-providers' });
    if (!LIFE_CYCLE.includes(provider.kind) && (binding.lifetime ?? binding.arguments ?? binding.hooks[0])) {
      this.refuse({ kind: 'stray-options', method });
    }
    binding.provider = provider;
    this.provisional = false;
    return this;
  }

  to(...args: unknown[]): this {
    const at = takeCall(args) ?? this.binding.location;
    return this.provide('to', classProvider(args[0], args[1], 'to', at));
  }

  with(...args: unknown[]): this {
    const at = takeCall(args) ?? this.binding.location;
    return this.provide('with', classProvider(args[0], args[1], 'with', at));
  }

  toValue(value: unknown): this {
    if (value === undefined && !this.registry.checksValuesLater) this.refuse({ kind: 'undefined-value' });
    return this.provide('toValue', { kind: 'value', value });
  }

  private readFactory(method: string, args: unknown[]): { fn: Callback; deps?: TypeData[]; call?: CallData } {
    const call = takeCall(args);
    const at = call ?? this.binding.location;
    const fn = toFunction<Callback>(args[0], `${method}()`, at);
    if (/^class\b/.test(Function.prototype.toString.call(fn))) this.refuse({ kind: 'class-as-factory', method });
    return {
      fn,
      call,
      deps: args[1] === undefined ? undefined : toTypes(args[1], `the factory of ${nameOf(this.binding.key)}`, at),
    };
  }

  toFactory(...args: unknown[]): this {
    const factory = this.readFactory('toFactory', args);
    if (factory.fn.constructor.name === 'AsyncFunction' && this.binding.key.id !== 'Promise') {
      this.refuse({ kind: 'async-factory' });
    }
    return this.provide('toFactory', { kind: 'factory', async: false, ...factory });
  }

  toAsyncFactory(...args: unknown[]): this {
    return this.provide('toAsyncFactory', {
      kind: 'factory',
      async: true,
      ...this.readFactory('toAsyncFactory', args),
    });
  }

  withFactory(...args: unknown[]): this {
    const { fn, deps, call } = this.readFactory('withFactory', args);
    const inner: TypeData = { id: 'inner' };
    if (!call?.parameters)
      return this.provide('withFactory', { kind: 'factory', async: false, fn, call, deps: [inner, ...(deps ?? [])] });
    const namesInner = call.parameters.some(
      ({ type }) => type.id !== 'unresolved' && asksFor(unwrap(type), this.binding.key),
    );
    const parameters = call.parameters.map((each, i) => (i || namesInner ? each : { ...each, type: inner }));
    return this.provide('withFactory', { kind: 'factory', async: false, fn, call: { ...call, parameters } });
  }

  toAlias(...args: unknown[]): this {
    const target = leadingKey(args, 1, 'toAlias', this.binding.location);
    if (isMarker(target.id === 'Named' ? first(target) : target)) {
      this.refuse({ kind: 'alias-of-marker', target });
    }
    return this.provide('toAlias', { kind: 'alias', target });
  }

  toScopeValue(): this {
    return this.provide('toScopeValue', { kind: 'scope-value' });
  }

  private live(lifetime: Lifetime, tag?: string): this {
    const binding = this.edit(lifetime, lifetime === 'scoped' ? [...LIFE_CYCLE, 'scope-value'] : LIFE_CYCLE);
    if (binding.lifetime && (binding.lifetime !== lifetime || binding.tag !== tag)) {
      this.refuse({ kind: 'two-lifetimes', lifetime });
    }
    binding.lifetime = lifetime;
    binding.tag = tag;
    return this;
  }

  transient(): this {
    return this.live('transient');
  }

  scoped(tag?: string): this {
    if (tag !== undefined && typeof tag !== 'string') this.refuse({ kind: 'bad-tag', given: tag });
    return this.live('scoped', tag);
  }

  singleton(): this {
    return this.live('singleton');
  }

  named(given: unknown): this {
    const binding = this.edit('named');
    const name = toName(given, 'named()', binding.location);
    if ((binding.name ?? name) !== name) this.refuse({ kind: 'two-names', name });
    binding.name = name;
    return this;
  }

  private limit(method: string, condition: Condition): this {
    const binding = this.edit(method);
    binding.conditions = [...binding.conditions, condition];
    return this;
  }

  when(test: unknown): this {
    return this.limit('when', { kind: 'when', test: toFunction(test, 'when()', this.binding.location) });
  }

  whenInjectedInto(cls: unknown): this {
    return this.limit('whenInjectedInto', {
      kind: 'injectedInto',
      cls: toClass(cls, 'whenInjectedInto()', this.binding.location),
    });
  }

  whenWithin(cls: unknown): this {
    return this.limit('whenWithin', { kind: 'within', cls: toClass(cls, 'whenWithin()', this.binding.location) });
  }

  asFallback(): this {
    this.edit('asFallback').fallback = true;
    return this;
  }

  private toObject(value: unknown, method: string): object {
    return isObject(value) ? value : this.refuse({ kind: 'no-object', method, given: value });
  }

  withArguments(values: unknown): this {
    const binding = this.edit('withArguments', LIFE_CYCLE);
    const given = Object.entries(this.toObject(values, 'withArguments'));
    const types = given.map(([key, value]) => [key, carriedType(value) ?? { id: 'value', value }] as const);
    binding.arguments = new Map([...(binding.arguments ?? []), ...types]);
    return this;
  }

  withMetadata(metadata: unknown): this {
    const binding = this.edit('withMetadata');
    const given = this.toObject(metadata, 'withMetadata');
    binding.metadata = binding.metadata ? { ...binding.metadata, ...given } : given;
    return this;
  }

  private activate(method: string, fn: unknown, async: boolean): this {
    const binding = this.edit(method, LIFE_CYCLE);
    binding.hooks = [...binding.hooks, { run: toFunction(fn, `${method}()`, binding.location), async }];
    return this;
  }

  onActivate(fn: unknown): this {
    return this.activate('onActivate', fn, false);
  }

  onActivateAsync(fn: unknown): this {
    return this.activate('onActivateAsync', fn, true);
  }

  private own(method: string, onDispose: Callback | undefined): this {
    const binding = this.edit(method, [...LIFE_CYCLE, 'value']);
    if (binding.onDispose ?? (onDispose && binding.externallyOwned)) {
      this.refuse({ kind: 'two-disposals' });
    }
    binding.onDispose = onDispose;
    binding.externallyOwned = !onDispose;
    return this;
  }

  onDispose(fn: unknown): this {
    return this.own('onDispose', toFunction(fn, 'onDispose()', this.binding.location));
  }

  externallyOwned(): this {
    return this.own('externallyOwned', undefined);
  }

  suppress(code: string, reason: unknown): this {
    const binding = this.edit('suppress');
    if (severityOf(code) === 'error') this.refuse({ kind: 'suppressed-error', code });
    if (typeof reason !== 'string' || !reason.trim()) this.refuse({ kind: 'no-reason', code });
    binding.suppressed = [...binding.suppressed, code];
    return this;
  }
}
