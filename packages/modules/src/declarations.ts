/** `@Module` and `@Global`, and what they record. */
import type { ClassKey, Constructor, SourceLocation } from '@tenon/core';
import { createError, isClass, kindOf, takeCall } from '@tenon/core/internal';
import type { DiscoveredProviders } from './discover';
import type { ForwardReference, InjectionToken } from './keys';
import type { Provider } from './providers';
import { isObject } from './values';

/** An entry of `imports`. */
export type ModuleImport = ClassKey<unknown> | DynamicModule | PromiseLike<DynamicModule> | ForwardReference;

/** What a module consists of. */
export interface ModuleMetadata {
  /** The modules whose exports its providers can ask for. */
  readonly imports?: readonly ModuleImport[];
  /** They are singletons unless they state otherwise, and private unless they are exported. */
  readonly providers?: readonly (Provider | DiscoveredProviders)[];
  /** One that states no lifetime takes the longest that is safe. */
  readonly controllers?: readonly Constructor<unknown>[];
  /** Its own providers, or their keys; and modules that it imports, whose exports it passes on. */
  readonly exports?: readonly (InjectionToken | Provider | DynamicModule)[];
}

/** What a `forRoot` or `forFeature` returns. It adds to the class's `@Module`. Each such object is one module. */
export interface DynamicModule extends ModuleMetadata {
  /** The class of the module. */
  readonly module: ClassKey<unknown>;
  /** As if the class had `@Global()`. */
  readonly global?: boolean;
}

/** Goes on a class. */
export type ModuleDecorator = (cls: ClassKey<unknown>, context?: { readonly kind: 'class' }) => void;

export interface Declaration {
  readonly metadata: ModuleMetadata;
  readonly location: SourceLocation | undefined;
}

const DECLARATION = Symbol.for('tenon.module');
const GLOBAL = Symbol.for('tenon.module.global');

export function declarationOf(value: unknown): Declaration | undefined {
  return isClass(value) ? (value as { [DECLARATION]?: Declaration })[DECLARATION] : undefined;
}

export function isGlobal(cls: object): boolean {
  return GLOBAL in cls;
}

export function isDynamic(value: unknown): value is DynamicModule {
  return isObject(value) && typeof value !== 'function' && 'module' in value;
}

/** A class decorator that stores `value` on the class under `key`. */
function marking(name: string, key: symbol, value: unknown, at?: SourceLocation): ModuleDecorator {
  return (cls, context) => {
    if (context === undefined ? !isClass(cls) : context.kind !== 'class')
      throw createError('invalid-decorator', `@${name} is not on a class.`, 'move it to the class.', at);
    Object.defineProperty(cls, key, { value, configurable: true });
  };
}

/**
 * Declares a module.
 *
 * @example
 * @Module({ imports: [DatabaseModule], providers: [OrderService], exports: [OrderService] })
 * class OrdersModule {}
 *
 * @tenonCall
 */
export function Module(metadata: ModuleMetadata): ModuleDecorator;
export function Module(...args: unknown[]): ModuleDecorator {
  const location = takeCall(args);
  const [metadata] = args;
  if (isObject(metadata) && typeof metadata !== 'function' && !Array.isArray(metadata))
    return marking('Module', DECLARATION, { metadata, location }, location);
  const problem = isClass(metadata) ? 'is used with no parentheses' : `got ${kindOf(metadata)}`;
  throw createError('invalid-decorator', `@Module ${problem}.`, 'write @Module({ providers: […] }).', location);
}

/** Every module sees the exports of this one, once any module imports it. */
export function Global(): ModuleDecorator;
export function Global(...args: unknown[]): ModuleDecorator {
  if (args.length) throw createError('invalid-decorator', '@Global is used with no parentheses.', 'write @Global().');
  return marking('Global', GLOBAL, true);
}
