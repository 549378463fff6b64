import { Scope, type Constructor, type Dependency, type Resolving, type Stated } from '@tenon/core';
import {
  KeyView,
  checkOptions,
  createError,
  creationIn,
  kindOf,
  startProvider,
  type Binding,
  type Module,
} from '@tenon/core/internal';
import type { ModuleImport } from './declarations';
import { toKey, type InjectionToken } from './keys';
import { adoptNestInjections } from './nest-leftovers';
import { isObject, type Class } from './values';
import { anywhere, type LoadedModule } from './visibility';

/** Where to look for a provider. */
export interface LookupOptions {
  /**
   * With `true`, only among those that the module can inject; with `false`, in every other module too. The default is
   * `true` for a module's `ModuleRef`, and `false` for an app.
   */
  readonly strict?: boolean;
}

/** Resolves at run time, as a module's providers would. Any provider can ask for the one of its module. */
export abstract class ModuleRef {
  /** Gives a provider's instance. A request-scoped one is that of the ambient scope. */
  abstract get<T = unknown>(key: InjectionToken<T>, options?: LookupOptions): T;
  /**
   * The same for the type `T`.
   *
   * @tenonKey
   */
  abstract get<T = never>(this: Stated<T>): NoInfer<T>;
  /** Like `get`, but it awaits factories, and can be given the scope to resolve in. */
  abstract resolve<T = unknown>(key: InjectionToken<T>, scope?: Scope, options?: LookupOptions): Promise<T>;
  /**
   * The same for the type `T`.
   *
   * @tenonKey
   */
  abstract resolve<T = never>(this: Stated<T>): Promise<NoInfer<T>>;
  /**
   * Builds a new instance of a class that need not be a provider.
   *
   * @tenonCall
   */
  abstract create<T>(cls: Constructor<T>): Promise<T>;
  /**
   * Adds a module to the app, once: verifies it, builds its singletons and calls their hooks. It shares the modules that
   * are there already. If it fails, the app is as it was. A start hook may await it, and a constructor cannot call it.
   */
  load(module: ModuleImport): Promise<ModuleRef>;
  load(): Promise<ModuleRef> {
    // It is not abstract, so that a stand-in which a test derives from this class need not have it.
    const fix = 'give the subclass a load() of its own, or use the ModuleRef of an app.';
    return Promise.reject(createError('invalid-module', 'this ModuleRef belongs to no app, so it cannot load.', fix));
  }
}

/** Loads modules into one app. `name` stands for the call in messages. */
interface Loader {
  load(entry: unknown, name: string): Promise<ModuleRef>;
}

/** The loader of the app that each container belongs to. A container has one once its app has begun to start. */
export const loaders = new WeakMap<object, Loader>();

const LOOKUP = {
  rules: { strict: { accepts: () => true, fix: '' } },
  advice: { unknown: 'its one option is strict. For several providers of a key, use append() and all(key).' },
  refuse(message: string, fix: string): never {
    throw createError('invalid-option', message, fix);
  },
};

/** The container keeps a plan for each dependency object, so each is made once. */
type Requests = WeakMap<object, Dependency<unknown>>;

function cached(requests: Requests, key: object, make: () => Dependency<unknown>): Dependency<unknown> {
  let request = requests.get(key);
  if (!request) requests.set(key, (request = make()));
  return request;
}

/** The `ModuleRef` of one module, or of a whole app. */
export class ModuleView extends ModuleRef {
  private readonly wide: Module;
  private readonly requests: Record<'strict' | 'wide' | 'created', Requests> = {
    strict: new WeakMap(),
    wide: new WeakMap(),
    created: new WeakMap(),
  };

  constructor(
    /** Where to resolve, with or without the providers that the module cannot inject. */
    private readonly sourceFor: (strict: boolean) => Resolving,
    private readonly module: Module,
    private readonly isStrict: boolean,
  ) {
    super();
    this.wide = anywhere(module);
  }

  private request(method: string, args: readonly unknown[], options: unknown): [Resolving, Dependency<unknown>] {
    const lookup: LookupOptions = options === undefined ? {} : Object(options);
    if (options !== undefined) checkOptions({ ...lookup }, { ...LOOKUP, name: `${method}()` });
    const { strict = this.isStrict } = lookup;
    const given = args.slice(0, 1).map(toKey);
    const [requests, module] = strict ? [this.requests.strict, this.module] : [this.requests.wide, this.wide];
    return [this.sourceFor(strict), cached(requests, given[0], () => KeyView.leading(given, method).seenFrom(module))];
  }

  get<T>(...args: unknown[]): T {
    const [source, request] = this.request('get', args, args[1]);
    return source.get(request) as T;
  }

  async resolve<T>(...args: unknown[]): Promise<T> {
    const [, scope, options] = args;
    const [source, request] = this.request('resolve', args, options);
    const resolve = (): Promise<T> => source.getAsync(request as Dependency<T>);
    if (scope === undefined) return resolve();
    if (isObject(scope) && 'runInScope' in scope) return (scope as Scope).run(resolve);
    const message = `the second argument of resolve() is ${kindOf(scope)}, and not a scope.`;
    throw createError('invalid-option', message, 'pass scopeOf(req) or the scope of runInScope(), or nothing.');
  }

  async create<T>(...args: unknown[]): Promise<T> {
    const cls = args[0] as object;
    const request = cached(this.requests.created, cls, () => {
      const creation = creationIn(this.module, args);
      adoptNestInjections(creation.binding);
      return creation.request;
    });
    return this.sourceFor(true).getAsync(request) as Promise<T>;
  }

  override async load(entry: unknown): Promise<ModuleRef> {
    const loader = loaders.get(this.sourceFor(true));
    if (loader) return loader.load(entry, 'ModuleRef.load()');
    const message = 'load() was called in a container that no app has started, such as a fork.';
    throw createError('invalid-module', message, 'start the modules with createApp() or createTestingApp().');
  }
}

/** Compiled code knows the class by this id, even where it imports only the type. */
const KEY = KeyView.declare(ModuleRef as unknown as Class, '@tenon/modules#ModuleRef');

export function moduleRefBinding(module: LoadedModule): Binding {
  // The scope of a singleton is its container.
  const makeView = (container: Scope): ModuleRef =>
    new ModuleView((strict) => (strict ? container : (module.late?.everything() ?? container)), module, true);
  return startProvider('provide', [KEY]).toFactory(makeView, [Scope]).binding.with({ module, onDemand: true });
}
