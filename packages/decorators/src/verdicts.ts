/**
 * The types that refuse a decorator in the editor. Each decorator has one signature for both modes, since overloads
 * would bury the reason, and refuses through its return type: a tuple, since a string literal is printed as `string`.
 */
import type { Any, ClassKey, Dependencies, ValueOf } from '@tenon/core';

type Same<A, B> = (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;

/** The values are blanked, so that the test also resolves inside a generic class. */
type IsWritable<O, K extends keyof O> = Same<{ [P in keyof Pick<O, K>]: 0 }, { -readonly [P in keyof Pick<O, K>]: 0 }>;

/** Stands for a `T` that its consumer may know to be of a subtype. */
export interface OrSubtype<T> {
  readonly orSubtypeOf: T;
}

type Fits<Given, Wanted, K> = unknown extends Given
  ? void
  : [Given] extends [Wanted]
    ? void
    : [Given] extends [OrSubtype<infer T>]
      ? FitsEitherWay<T, Wanted, K>
      : ['Tenon: the key gives', Given, 'but', K, 'needs', Wanted];

type FitsEitherWay<Given, Wanted, K> = [NonNullable<Wanted>] extends [Given] ? void : Fits<Given, Wanted, K>;

type MemberVerdict<O, K, Static, V, Allow> = Static extends true
  ? ['Tenon:', K, 'is static, so it cannot be injected']
  : K extends keyof O
    ? true extends IsWritable<O, K> | Allow
      ? Fits<V, O[K], K>
      : ['Tenon:', K, 'is read-only. Drop readonly, or use @PropertyInject({ allowPrivate: true })']
    : Allow extends true
      ? void
      : ['Tenon:', K, 'is private or protected. Make it public, or use @PropertyInject({ allowPrivate: true })'];

type LegacyVerdict<Target, K, V, Allow> = MemberVerdict<
  Target,
  K,
  Target extends NewableFunction ? true : false,
  V,
  Allow
>;

type PropertyVerdict<Target, Context, Descriptor, V, Allow> = Context extends string | symbol
  ? [Descriptor, Context] extends [object, keyof Target]
    ? IsWritable<Target, Context & keyof Target> extends true
      ? LegacyVerdict<Target, Context, V, Allow>
      : ['Tenon:', Context, 'has a getter but no setter']
    : LegacyVerdict<Target, Context, V, Allow>
  : Context extends {
        kind: 'field' | 'accessor' | 'setter';
        name: infer K;
        static: infer S;
        access: { set(object: infer O, value: never): void };
      }
    ? MemberVerdict<O, K, S, V, Allow>
    : ['Tenon: only a field, an accessor or a setter can be injected'];

/** Goes on a property that can be set to a `V`. */
export type PropertyInjectDecorator<V, AllowPrivate> = <Target, const Context, Descriptor = undefined>(
  target: Target,
  context: Context,
  descriptor?: Descriptor,
) => PropertyVerdict<Target, Context, Descriptor, V, AllowPrivate>;

/** A legacy parameter decorator is given its index as a literal type, so the parameter can be checked. */
type ParameterVerdict<Owner, I extends number, V> = Owner extends
  (abstract new (...args: infer A) => unknown) | ((...args: infer A) => unknown)
  ? Fits<V, A[I], `parameter ${I}`>
  : void;

/** The method that a legacy parameter decorator names, or else the class. */
type OwnerOf<Target, Context> = [Context] extends [string | symbol] ? Target[Context & keyof Target] : Target;

/** Goes on a constructor parameter or a property that takes a `V`. */
export type InjectDecorator<V> = <Target, const Context, const Extra = undefined>(
  target: Target,
  context: Context,
  indexOrDescriptor?: Extra,
) => Extra extends number
  ? ParameterVerdict<OwnerOf<Target, Context>, Extra, V>
  : PropertyVerdict<Target, Context, Extra, V, false>;

/** Goes on a constructor parameter or a property. */
export type OptionalDecorator = (target: unknown, context: unknown, indexOrDescriptor?: unknown) => void;

/** Goes on a parameter, a property, a method or a class. */
export type NamedDecorator = (target: unknown, context?: unknown, indexOrDescriptor?: unknown) => void;

/** Goes on a class. `@Decorates` returns it too. */
export type InjectableDecorator = (cls: ClassKey<unknown>, context?: { readonly kind: 'class' }) => void;

/** Goes on a class whose constructor takes what the list `D` gives. */
export type ListedInjectableDecorator<D> = <C extends ClassKey<Any>>(
  cls: C,
  context?: { readonly kind: 'class' },
) => C extends abstract new (...args: infer A) => unknown
  ? D extends Dependencies<A>
    ? void
    : ['Tenon: deps does not match the constructor, which takes', A]
  : void;

/** The values of those keys in the list `K` that a `T` is not. */
type Unmet<T, K> = K extends readonly (infer Each)[]
  ? Each extends unknown
    ? [T] extends [ValueOf<Each>]
      ? never
      : ValueOf<Each>
    : never
  : never;

/** Judges the options `deps` and `as` of something that takes `A` and makes a `T`. */
type ProviderVerdict<A extends unknown[], T, D, K> = [Unmet<T, K>] extends [never]
  ? D extends Dependencies<A> | undefined
    ? void
    : ['Tenon: deps does not match the parameters, which are', A]
  : ['Tenon: "as" has a key of', Unmet<T, K>, 'but this makes', T];

/** Goes on the class `C`, if the list `D` suits its constructor and its instances suit the keys `K`. */
export type TypedInjectableDecorator<C, D, K> = (
  cls: C,
  context?: { readonly kind: 'class' },
) => ProviderVerdict<C extends abstract new (...args: infer A) => unknown ? A : Any, ValueOf<C>, D, K>;

/** A standard decorator is given the method, and a legacy one its descriptor. */
type MethodOf<Target, Descriptor> = Descriptor extends TypedPropertyDescriptor<infer Method> ? Method : Target;

/** What a decorated method returns, or what its promise gives. */
export type ProvidedBy<Target, Descriptor> =
  MethodOf<Target, Descriptor> extends (...args: never) => infer Result ? Awaited<Result> : unknown;

type ProvidesVerdict<Method, D, K> = Method extends (...args: infer A) => infer Result
  ? 0 extends 1 & Result
    ? void
    : undefined extends Awaited<Result>
      ? unknown extends Result
        ? ProviderVerdict<A, unknown, D, K>
        : ['Tenon: a @Provides method has to return its service, and this can return', Awaited<Result>]
      : ProviderVerdict<A, Awaited<Result>, D, K>
  : ['Tenon: @Provides goes on a method'];

/** Goes on a method that makes a service. */
export type ProvidesDecorator<Target, Descriptor, D, K> = (
  target: Target,
  context: string | symbol | { readonly kind: 'method' },
  descriptor?: Descriptor,
) => ProvidesVerdict<MethodOf<Target, Descriptor>, D, K>;

type IsStatic<Target, Context> = Context extends { static: infer Static }
  ? Static
  : Target extends NewableFunction
    ? true
    : false;

/** Goes on an instance method that needs no arguments. */
export type OnActivateDecorator = <
  Target,
  Context extends string | symbol | { readonly kind: 'method' },
  Descriptor = undefined,
>(
  target: Target,
  context: Context,
  descriptor?: Descriptor,
) => IsStatic<Target, Context> extends true
  ? ['Tenon: @OnActivate runs on an instance, so its method cannot be static']
  : MethodOf<Target, Descriptor> extends () => unknown
    ? void
    : ['Tenon: @OnActivate goes on a method that needs no arguments'];
