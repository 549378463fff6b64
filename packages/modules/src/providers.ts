/** What a module can list under `providers`. */
import type { Any, Constructor, Container, Register } from '@tenon/core';
import { createError, startProvider, type Binding, type Builder } from '@tenon/core/internal';
import type { InjectionToken } from './keys';

/** The lifetime of a provider. The members have the same values as in NestJS. */
export enum Scope {
  /** A singleton. */
  DEFAULT = 0,
  /** A new instance wherever it is injected. */
  TRANSIENT = 1,
  /** One instance for each request, or for any other scope. */
  REQUEST = 2,
}

/** {@link Scope} under a name that does not clash with the `Scope` of `@tenon/core`. */
export const ProviderScope: typeof Scope = Scope;
/** {@link Scope} under a name that does not clash with the `Scope` of `@tenon/core`. */
export type ProviderScope = Scope;

/** Builds a class for a key. */
export interface ClassProvider<T = unknown> {
  /** The key. */
  readonly provide: InjectionToken;
  /** The class to build. */
  readonly useClass: Constructor<T>;
  /** Takes the place of the one that the class states. */
  readonly scope?: Scope;
}

/** Gives a ready value, which is never awaited and cannot be `undefined`. */
export interface ValueProvider<T = unknown> {
  /** The key. */
  readonly provide: InjectionToken;
  /** The value. */
  readonly useValue: T;
}

/** Calls a function, and awaits its result. */
export interface FactoryProvider<T = unknown> {
  /** The key. */
  readonly provide: InjectionToken;
  /** Makes the service. */
  readonly useFactory: (...args: Any[]) => T | PromiseLike<T>;
  /** What to pass to the function. */
  readonly inject?: readonly (InjectionToken | { readonly token: InjectionToken; readonly optional: boolean })[];
  /** By default it is a singleton. */
  readonly scope?: Scope;
}

/** Gives the same instance as another key. */
export interface ExistingProvider {
  /** The new key. */
  readonly provide: InjectionToken;
  /** The key whose instance it gives. */
  readonly useExisting: InjectionToken;
}

/** A finished `provide`, `append`, `collection` or `decorate`. */
export interface BuiltProvider {
  /** Silences one warning or remark about this provider, for the reason given. */
  suppress(code: never, reason: string): unknown;
}

/** An entry of `providers`. A class provides itself. */
export type Provider<T = unknown> =
  Constructor<T> | ClassProvider<T> | ValueProvider<T> | FactoryProvider<T> | ExistingProvider | BuiltProvider;

const taken = new WeakSet<Binding>();

export function builderFor(method: 'provide' | 'append' | 'collection' | 'decorate', args: unknown[]): Builder {
  const builder = startProvider(method, args, {
    // A module lists its values when it is imported, before a test can override one that was never set.
    checksValuesLater: true,
    assertUnlocked(what, at) {
      if (!taken.has(builder.binding)) return;
      const message = `${what} came after an app had loaded this provider.`;
      throw createError('container-locked', message, 'finish a provider where it is listed.', at);
    },
  });
  return builder;
}

/** Each app gets a copy, since one module can serve several. */
export function takeBinding({ binding }: Builder): Binding {
  taken.add(binding);
  return binding.with({});
}

/**
 * Starts a provider, with the builder of `container.register`. A type needs no token.
 *
 * @example
 * @Module({ providers: [provide<Mailer>().to(SmtpMailer)], exports: [keyOf<Mailer>()] })
 * class MailModule {}
 */
export const provide = ((...args: unknown[]) => builderFor('provide', args)) as unknown as Register;

/** Starts a provider that adds an element to a collection. Every module sees the whole collection. */
export const append = ((...args: unknown[]) => builderFor('append', args)) as unknown as Register;

/** A provider that adds several classes to a collection. With `[]`, it declares that the collection may be empty. */
export const collection = ((...args: unknown[]) =>
  builderFor('collection', args)) as unknown as Container['collection'];

/** Starts a provider that wraps the services of a key, in every module. */
export const decorate = ((...args: unknown[]) => builderFor('decorate', args)) as unknown as Container['decorate'];
