/** The decorators that say what a class or a method provides. */
import type { ClassKey, Key, Lifetime, Resolvable, ValueOf } from '@tenon/core';
import { createError, takeCall } from '@tenon/core/internal';
import { OPTIONS, readOptions, type ProviderOptions } from './options';
import { assertCalled, decorator, methodMarks, type Target } from './targets';
import type {
  ListedInjectableDecorator,
  InjectableDecorator,
  ProvidesDecorator,
  OnActivateDecorator,
  ProvidedBy,
  TypedInjectableDecorator,
} from './verdicts';

/** What a class can say without regard to its type. */
export interface InjectableOptions extends ProviderOptions {
  /** The lifetime as NestJS says it: `Scope.DEFAULT`, `Scope.TRANSIENT` or `Scope.REQUEST`, from `@tenon/modules`. */
  readonly scope?: 0 | 1 | 2;
}

/** The options of an `@Injectable` that has neither `as` nor `onDispose`, which are checked against the class. */
export interface PlainInjectableOptions extends InjectableOptions {
  // Without these two, an earlier overload would take an `onDispose` and leave its parameter with no type.
  readonly as?: undefined;
  readonly onDispose?: undefined;
}

/** The options that have to suit a class or method which makes a `T`. */
export interface TypedOptions<T, D, K> {
  /** What it needs, which takes the place of any other metadata. */
  readonly deps?: D;
  /** The keys that it provides, in place of those that it declares. A class always provides itself. */
  readonly as?: K;
  /** Disposes an instance, in place of its own `Symbol.asyncDispose`, `Symbol.dispose` or `dispose`. */
  readonly onDispose?: (instance: T) => unknown;
}

/** What `deps` can be. */
export type DependencyList = readonly Resolvable<unknown>[] | undefined;
/** What `as` can be. A string or symbol is short for `token.for(…)`. */
export type KeyList = readonly (Key | string | symbol)[];

function refuse({ label, location }: Target, problem: string, fix: string): never {
  throw createError('invalid-decorator', `${label} ${problem}.`, fix, location);
}

/**
 * Marks a class for `container.discover()`, which registers it as itself and for each interface and abstract class that
 * it declares. Subclasses inherit its `lifetime` and `deps`, but are found only by a mark of their own.
 *
 * @example
 * @Injectable({ lifetime: 'singleton', profile: 'production' })
 * export class SmtpMailer implements Mailer {}
 *
 * @tenonMark
 */
export function Injectable(options?: PlainInjectableOptions & { readonly deps?: undefined }): InjectableDecorator;
/** Also lists what the constructor needs, which takes the place of any other metadata. */
export function Injectable<const D extends readonly Resolvable<unknown>[]>(
  options: PlainInjectableOptions & { readonly deps: D },
): ListedInjectableDecorator<D>;
/** Also says which keys the class provides, or how its instances are disposed. */
export function Injectable<
  C extends ClassKey<unknown>,
  const D extends DependencyList = undefined,
  const K extends KeyList = [],
>(options: InjectableOptions & TypedOptions<ValueOf<C>, D, K>): TypedInjectableDecorator<C, NoInfer<D>, NoInfer<K>>;
export function Injectable(...args: unknown[]): unknown {
  assertCalled('Injectable', args, false);
  const given = args[0] === undefined ? {} : args[0];
  return decorator('Injectable', ['class'], (target) => {
    const marks = target.marks();
    marks.injectable = readOptions('Injectable', given, OPTIONS, target);
    marks.lifetime = marks.injectable.lifetime;
    marks.deps = marks.injectable.deps;
  });
}

/**
 * Marks a class for `container.discover()` as a wrapper of the key that it both implements and takes, however that key
 * was registered. It provides no key itself. The lowest `order` is innermost.
 *
 * @example
 * @Decorates()
 * export class RetryingMailer implements Mailer {
 *   constructor(private readonly inner: Mailer) {}
 * }
 *
 * @tenonMark
 */
export function Decorates(options?: Omit<ProviderOptions, 'primary' | 'fallback'>): InjectableDecorator;
export function Decorates(...args: unknown[]): unknown {
  assertCalled('Decorates', args, false);
  const [given = {}] = args;
  return decorator('Decorates', ['class'], (target) => {
    if (target.marks().decorates) refuse(target, 'has @Decorates twice', 'keep one.');
    target.marks().decorates = readOptions(
      'Decorates',
      given,
      ['order', 'profile', 'lifetime', 'tag', 'externallyOwned', 'suppress'],
      target,
    );
  });
}

/**
 * Makes a method of a found class the factory of its return type, or of what its promise gives. Its parameters are
 * injected. Unless it is static, its class is a dependency too.
 *
 * @example
 * @Provides({ lifetime: 'singleton', onDispose: (pool) => pool.end() })
 * static async pool(config: Config): Promise<Pool> {}
 *
 * @tenonCall method
 * @tenonMark method
 */
export function Provides<
  Target,
  Descriptor = undefined,
  const D extends DependencyList = undefined,
  const K extends KeyList = [],
>(
  options: ProviderOptions & { readonly lifetime: Lifetime } & TypedOptions<ProvidedBy<Target, Descriptor>, D, K>,
): ProvidesDecorator<Target, Descriptor, NoInfer<D>, NoInfer<K>>;
export function Provides(...args: unknown[]): unknown {
  const call = takeCall(args);
  assertCalled('Provides', args, false);
  const [given = {}] = args;
  const allowed = OPTIONS.filter((option) => option !== 'scope');
  const apply = (target: Target): void => {
    const provides = readOptions('Provides', given, allowed, target);
    if (!provides.lifetime) {
      const fix = "add one, as in @Provides({ lifetime: 'singleton' }). A pool or a client is nearly always that.";
      refuse(target, 'has @Provides with no lifetime', fix);
    }
    const marks = methodMarks(target);
    if (marks.provides) refuse(target, 'has @Provides twice', 'keep one, and list its keys under "as".');
    Object.assign(marks, { provides, call, fn: target.method!.fn });
  };
  return decorator('Provides', ['method'], apply, call);
}

/**
 * Runs a method once the constructor has run and the properties are set, however the class was registered. A base's
 * runs first. If it is async, the service is reached with `getAsync`, or, if it is a singleton, after `start()`.
 *
 * @tenonCall method
 */
export function OnActivate(): OnActivateDecorator;
export function OnActivate(...args: unknown[]): unknown {
  const call = takeCall(args);
  assertCalled('OnActivate', args, false);
  const apply = (target: Target): void => {
    const marks = methodMarks(target);
    if (args.length) refuse(target, 'gives @OnActivate an argument', 'write @OnActivate().');
    if (marks.static) refuse(target, 'is static, and @OnActivate runs on an instance', 'drop "static".');
    if (call?.parameters?.some(({ optional, rest }) => !optional && !rest))
      refuse(target, 'has parameters, and @OnActivate passes none', 'take what it needs in the constructor.');
    Object.assign(marks, { activates: true, call, fn: target.method!.fn });
  };
  return decorator('OnActivate', ['method'], apply, call);
}
