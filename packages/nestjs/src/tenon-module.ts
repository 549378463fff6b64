import { Inject, Scope, type DynamicModule, type FactoryProvider } from '@nestjs/common';
import { ApplicationConfig, HttpAdapterHost, ModulesContainer, REQUEST } from '@nestjs/core';
import { Container, type Resolvable } from '@tenon/core';
import { ContainerHandle, kindOf, takeCall } from '@tenon/core/internal';
import type { ModuleImport } from '@tenon/modules';
import { COMPOSITION_ROOT, anywhere, assemble, seenFrom, type Modules } from '@tenon/modules/internal';
import { Bridge } from './bridge';
import { addImports, importedBy } from './imports';
import { noteBridged, refuseStrayModules, warnOfSharedModules } from './moved-modules';
import { isDeferred, settleModules } from './nest-metadata';
import { NestProviders, neededByExport } from './nest-providers';
import { readOptions, refuse, toSettings } from './options';
import type { Crossing, DeferredNestImport, CheckedOptions, NestImport, Settings, TenonModuleOptions } from './options';

const bridged = new WeakSet<Container>();

/** A NestJS provider with the same lifetime as the Tenon service. */
function exportProvider(container: Container, { token, key }: Crossing): FactoryProvider {
  const { isScoped, isTransient, needs } = new ContainerHandle(container).preview(key);
  const useFactory = (bridge: Bridge, request?: object): Promise<unknown> => bridge.resolve(key, request);
  const needed = needs.flatMap((binding) => importedBy(binding) ?? []);
  neededByExport.set(useFactory, needed);
  return {
    provide: token as string,
    useFactory,
    inject: isScoped ? [Bridge, REQUEST] : [Bridge],
    scope: isScoped ? Scope.REQUEST : isTransient ? Scope.TRANSIENT : Scope.DEFAULT,
  };
}

/** `moved` are the modules that the container was made from, if it was. */
function toNestModule(container: Container, settings: Settings, moved?: Modules): DynamicModule {
  if (bridged.has(container)) {
    const fix = 'call it once, and import its result wherever it is needed; or pass global: true.';
    refuse('TenonModule.forRoot() was given the same container twice.', fix, settings.at);
  }
  // A plain container with no imports may be locked already, so it is not given `REQUEST`.
  addImports(container, settings, !!moved || settings.imports.length > 0);
  bridged.add(container);

  const marker = Symbol('TenonModule');
  const keys = settings.exports.map(({ key }) => key);
  let boots = 0;
  const bridge: FactoryProvider = {
    provide: Bridge,
    inject: [ModulesContainer, HttpAdapterHost, ApplicationConfig],
    useFactory(modules: ModulesContainer, http: HttpAdapterHost, config: ApplicationConfig) {
      // Tests boot one AppModule many times, and each app disposes its container.
      const own = boots++ ? container.fork() : container;
      refuseStrayModules(modules);
      if (moved) warnOfSharedModules(modules, moved);
      return new Bridge(own, moved, keys, { modules, providers: new NestProviders(modules, marker), http, config });
    },
  };
  const exported = settings.exports.map((each) => exportProvider(container, each));
  const module: DynamicModule = {
    module: TenonModule,
    global: settings.global,
    imports: settings.nestModules,
    providers: [{ provide: marker, useValue: null }, bridge, ...exported],
    exports: exported.map(({ provide }) => provide),
  };
  return Object.defineProperty(module, COMPOSITION_ROOT, { value: container });
}

async function fromModule(root: unknown, given: CheckedOptions): Promise<DynamicModule> {
  const [{ container, modules }] = await Promise.all([assemble(root), settleModules(given.imports)]);
  const settings = toSettings(given);
  noteBridged(modules);
  const view = anywhere(modules.root);
  const inRoot = (key: Resolvable<unknown>): Resolvable<unknown> => seenFrom(view, key, 'an export');
  const exports = settings.exports.map(({ token, key }) => ({ token, key: inRoot(key) }));
  return toNestModule(container, { ...settings, exports }, modules);
}

/** Keeps a rejection from counting as unhandled. NestJS reports it once it gets to this import. */
function handled<T>(result: Promise<T>): Promise<T> {
  result.catch(() => undefined);
  return result;
}

/**
 * Puts a Tenon container inside a NestJS app. Each side can inject what the other lists. NestJS starts and stops the
 * container, and each of its requests and messages gets a Tenon scope.
 *
 * @example
 * @Module({ imports: [TenonModule.forRoot({ container, exports: [Billing], imports: [UsersModule] })] })
 * class AppModule {}
 */
export class TenonModule {
  /** NestJS calls this. */
  constructor(private readonly bridge: unknown) {}

  /**
   * For a container, which has to be unlocked if there are `imports`.
   *
   * @tenonCall
   */
  static forRoot(options: TenonModuleOptions & { readonly container: Container }): DynamicModule;
  /**
   * The same where an import may be promised. If one is, so is the result.
   *
   * @tenonCall
   */
  static forRoot(
    options: TenonModuleOptions<NestImport | DeferredNestImport> & { readonly container: Container },
  ): DynamicModule | Promise<DynamicModule>;
  /**
   * For a root module of `@tenon/modules`.
   *
   * @tenonCall
   */
  static forRoot(
    options: TenonModuleOptions<NestImport | DeferredNestImport> & { readonly module: ModuleImport },
  ): Promise<DynamicModule>;
  static forRoot(...args: unknown[]): DynamicModule | Promise<DynamicModule> {
    const at = takeCall(args);
    const given = readOptions(args[0], at);
    const options = args[0] as { container?: unknown; module?: unknown };
    if ('module' in options) return handled(fromModule(options.module, given));
    const { container } = options;
    if (!(container instanceof Container)) {
      const message = `the container of TenonModule.forRoot() is ${kindOf(container)}.`;
      return refuse(message, 'pass a Container. For a root module, write { module: RootModule }.', at);
    }
    const finish = (): DynamicModule => toNestModule(container, toSettings(given));
    return given.imports.some(isDeferred) ? handled(settleModules(given.imports).then(finish)) : finish();
  }

  /** NestJS calls this before it adds routes. An app from `@nestjs/testing` had no HTTP adapter until now. */
  protected configure(): void {
    (this.bridge as Bridge).mount();
  }
}
Inject(Bridge)(TenonModule, undefined, 0);
