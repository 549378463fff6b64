import type * as core from '@tenon/core';
import { token, type Key, type Lifetime, type Name, type Resolvable } from '@tenon/core';
import { assertLifetime, createError, kindOf, lifetimeOfScope, toName, toType } from '@tenon/core/internal';
import { assertCalled, decorator, memberMarks, type Target } from './targets';
import type { CheckedClassMarker, ClassMarker, MemberInjector, MemberMarker, PropertyInjector } from './verdicts';

const MEMBERS = ['parameter', 'property'] as const;

/** The lifetime of a class, said in one of two ways. */
interface LifetimeOptions {
  /** How long its instances are shared. */
  readonly lifetime?: Lifetime;
  /** The same as NestJS says it: `Scope.DEFAULT`, `Scope.TRANSIENT` or `Scope.REQUEST`, from `@tenon/modules`. */
  readonly scope?: 0 | 1 | 2;
}

/**
 * Marks a class, and may state its lifetime. Subclasses inherit that. It registers nothing.
 * With the compiler it is optional; without, it makes `emitDecoratorMetadata` record the constructor's types.
 */
export function Injectable(options?: LifetimeOptions & { readonly deps?: undefined }): ClassMarker;
/** Also lists what the constructor needs, which takes the place of any other metadata. */
export function Injectable<const D extends readonly Resolvable<unknown>[]>(
  options: LifetimeOptions & { readonly deps: D },
): CheckedClassMarker<D>;
export function Injectable(...args: unknown[]): unknown {
  assertCalled('Injectable', args, false);
  const [options = {}] = args;
  return decorator('Injectable', ['class'], ({ label, marks }) => {
    const isObject = typeof options === 'object' && options !== null;
    const { lifetime, scope, deps, ...others } = (isObject ? options : {}) as LifetimeOptions & { deps?: unknown[] };
    const [unknown] = Object.keys(others);
    if (!isObject || unknown !== undefined) {
      const message = `@Injectable on ${label} got ${isObject ? `the unknown option "${unknown}"` : kindOf(options)}.`;
      throw createError(
        'invalid-decorator',
        message,
        "its options are lifetime or scope, and deps, as in @Injectable({ lifetime: 'scoped' }).",
      );
    }
    assertLifetime(lifetime, `the lifetime of ${label}`, 'invalid-decorator');
    if (lifetime !== undefined && scope !== undefined)
      throw createError('invalid-decorator', `@Injectable on ${label} has both a lifetime and a scope.`, 'keep one.');
    Object.assign(marks(), { lifetime: lifetime ?? lifetimeOfScope(scope, label, 'invalid-decorator'), deps });
  });
}

function setKey(name: string, target: Target, key: unknown): void {
  const marks = memberMarks(target);
  if (marks.key !== undefined)
    throw createError('invalid-decorator', `${target.label} is given two keys.`, 'keep one.');
  marks.key = typeof key === 'string' || typeof key === 'symbol' ? token.for(key) : key;
  // A function may name a class that is declared later. Anything else can be judged now.
  if (typeof key !== 'function') toType(marks.key, `the key of @${name}() on ${target.label}`);
}

/**
 * Asks for this key, whatever the declared type. On a property, it also marks it for injection.
 * A string or symbol is short for `token.for(…)`. A function names a class that is declared later.
 */
export function Inject<V>(key: Resolvable<V> | (() => Resolvable<V>) | string | symbol): MemberInjector<V>;
export function Inject(...args: unknown[]): unknown {
  assertCalled('Inject', args, args.length < 3);
  return decorator('Inject', MEMBERS, (target) => {
    if (args.length) setKey('Inject', target, args[0]);
    if (target.property) memberMarks(target).marked = true;
  });
}
/** Asks for a token or class by its value: `url: Inject<typeof DB_URL>`. */
export type Inject<K extends Key> = core.Inject<K>;

/** Asks for the binding that has this name. */
export function Named(name: Name): MemberMarker {
  return decorator('Named', MEMBERS, (target) => {
    memberMarks(target).name = toName(name, `@Named() on ${target.label}`);
  });
}
/** Asks for the binding of `T` that has the name `N`. */
export type Named<T, N extends Name> = core.Named<T, N>;

/** Gives `undefined` if there is no binding. A property then keeps its initial value. */
export function Optional(): MemberMarker;
export function Optional(...args: unknown[]): MemberMarker {
  assertCalled('Optional', args, false);
  return decorator('Optional', MEMBERS, (target) => {
    memberMarks(target).optional = true;
  });
}

/** Injects a property after the constructor has run. It has to be public and writable, or the container throws. */
export function PropertyInject(): PropertyInjector<unknown, false>;
/** Also admits a private, protected or `readonly` field, and under standard decorators a `#private` one. */
export function PropertyInject(options: { readonly allowPrivate: true }): PropertyInjector<unknown, true>;
/** Injects a property with this key. */
export function PropertyInject<V>(
  key: Resolvable<V> | (() => Resolvable<V>) | string | symbol,
): PropertyInjector<V, false>;
/** Injects a hidden property with this key. */
export function PropertyInject<V>(
  key: Resolvable<V> | (() => Resolvable<V>) | string | symbol,
  options: { readonly allowPrivate: true },
): PropertyInjector<V, true>;
export function PropertyInject(...args: unknown[]): unknown {
  assertCalled('PropertyInject', args, true);
  const last = args.at(-1);
  const options = typeof last === 'object' && last !== null && 'allowPrivate' in last ? last : undefined;
  return decorator('PropertyInject', ['property'], (target) => {
    if (args.length > (options ? 1 : 0)) setKey('PropertyInject', target, args[0]);
    Object.assign(memberMarks(target), { marked: true, allowPrivate: options?.allowPrivate === true });
  });
}
