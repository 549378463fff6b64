import type * as core from '@tenon/core';
import type { Dependency, Key, Name, Resolvable } from '@tenon/core';
import { KeyView, createError, toName } from '@tenon/core/internal';
import { tokenNamed } from './nest-metadata';
import { assertCalled, decorator, memberMarks, methodMarks, type Target } from './targets';
import type {
  InjectDecorator,
  OptionalDecorator,
  NamedDecorator,
  OrSubtype,
  PropertyInjectDecorator,
} from './verdicts';

const MEMBERS = ['parameter', 'property', 'method parameter'] as const;

function setKey(name: string, target: Target, key: unknown): void {
  const marks = memberMarks(target);
  if (marks.key !== undefined)
    throw createError('invalid-decorator', `${target.label} is given two keys.`, 'keep one.');
  marks.key = typeof key === 'string' || typeof key === 'symbol' ? tokenNamed(key) : key;
  // A function may name a class that is declared later. Anything else can be judged now.
  if (typeof key !== 'function') KeyView.of(marks.key, `the key of @${name}() on ${target.label}`);
}

/** Asks for the request. Middleware adds to that, so the declared type may be a subtype, such as one with a `user`. */
export function Inject<V>(key: Dependency<V> & { readonly nestToken: 'REQUEST' }): InjectDecorator<OrSubtype<V>>;
/**
 * Asks for this key, whatever the declared type. On a property, it also marks it for injection.
 * A string or symbol is short for `token.for(…)`. A function names a class that is declared later.
 */
export function Inject<V>(key: Resolvable<V> | (() => Resolvable<V>) | string | symbol): InjectDecorator<V>;
export function Inject(...args: unknown[]): unknown {
  assertCalled('Inject', args, args.length < 3);
  return decorator('Inject', MEMBERS, (target) => {
    if (args.length) setKey('Inject', target, args[0]);
    if (target.property) memberMarks(target).marked = true;
  });
}
/** Asks for a token or class by its value: `url: Inject<typeof DB_URL>`. */
export type Inject<K extends Key> = core.Inject<K>;

/**
 * On a parameter or property, asks for the binding that has this name. On a class that `discover()` finds, or on a
 * `@Provides` method, makes it answer only that name.
 */
export function Named(name: Name): NamedDecorator {
  return decorator('Named', [...MEMBERS, 'class', 'method'], (target) => {
    const { kind, label, location } = target;
    const marks = kind === 'class' ? target.marks() : kind === 'method' ? methodMarks(target) : memberMarks(target);
    const given = toName(name, `@Named() on ${label}`, location);
    if ((kind === 'class' || kind === 'method') && (marks.name ?? given) !== given)
      throw createError('invalid-decorator', `${label} is given two names.`, 'keep one.', location);
    marks.name = given;
  });
}
/** Asks for the binding of `T` that has the name `N`. */
export type Named<T, N extends Name> = core.Named<T, N>;

/** Gives `undefined` if there is no binding. A property then keeps its initial value. */
export function Optional(): OptionalDecorator;
export function Optional(...args: unknown[]): OptionalDecorator {
  assertCalled('Optional', args, false);
  return decorator('Optional', MEMBERS, (target) => {
    memberMarks(target).optional = true;
  });
}

/** Injects a property after the constructor has run. It has to be public and writable, or the container throws. */
export function PropertyInject(): PropertyInjectDecorator<unknown, false>;
/** Also admits a private, protected or `readonly` field, and under standard decorators a `#private` one. */
export function PropertyInject(options: { readonly allowPrivate: true }): PropertyInjectDecorator<unknown, true>;
/** Injects a property with this key. */
export function PropertyInject<V>(
  key: Resolvable<V> | (() => Resolvable<V>) | string | symbol,
): PropertyInjectDecorator<V, false>;
/** Injects a hidden property with this key. */
export function PropertyInject<V>(
  key: Resolvable<V> | (() => Resolvable<V>) | string | symbol,
  options: { readonly allowPrivate: true },
): PropertyInjectDecorator<V, true>;
export function PropertyInject(...args: unknown[]): unknown {
  assertCalled('PropertyInject', args, true);
  const last = args.at(-1);
  const options = typeof last === 'object' && last !== null && 'allowPrivate' in last ? last : undefined;
  return decorator('PropertyInject', ['property'], (target) => {
    if (args.length > (options ? 1 : 0)) setKey('PropertyInject', target, args[0]);
    Object.assign(memberMarks(target), { marked: true, allowPrivate: options?.allowPrivate === true });
  });
}
