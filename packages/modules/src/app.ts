import type { ClassKey, Container, Dependency } from '@tenon/core';
import { className, createError, isClass, isObject, kindOf, toFunction } from '@tenon/core/internal';
import { addModules, assemble, assertLoadableLater } from './assembly';
import { isDynamic, type DynamicModule, type ModuleImport, type ModuleMetadata } from './declarations';
import { Stage, shutDown } from './life-cycle';
import { loadModules, type Modules } from './loader';
import { ModuleRef, ModuleView } from './module-ref';
import { unwatchSignals, watchSignal } from './signals';
import { seenFrom, type LoadedModule } from './visibility';

/** A controller, for whatever routes requests to it. */
export interface AppController {
  readonly cls: ClassKey<unknown>;
  /** What to ask a scope of the app's container for. */
  readonly dependency: Dependency<unknown>;
}

/** An app that has started. Its `get` looks from the root module, and then in every other. */
export interface App extends ModuleRef, AsyncDisposable {
  /** Holds the providers as ordinary bindings. Use it for scopes and for `inspect()`. */
  readonly container: Container;
  /** Those of all modules: a module's own come before those of its imports. */
  readonly controllers: readonly AppController[];
  /** Gives the `ModuleRef` of a module, by its class or its dynamic object. */
  select(module: ClassKey<unknown> | DynamicModule): ModuleRef;
  /**
   * Adds a module to the running app, once: verifies it, builds its singletons and calls their hooks. It shares the
   * modules that are there already. If it fails, the app is as it was.
   */
  load(module: ModuleImport): Promise<ModuleRef>;
  /** Adds work that `close` awaits before any hook, such as closing a server. The last one added runs first. */
  beforeClose(callback: () => unknown): void;
  /** On any of these signals, closes the app and then lets the signal end the process. By default, SIGINT and SIGTERM. */
  enableShutdownHooks(signals?: readonly string[]): this;
  /**
   * Waits for the requests in flight, calls the shutdown hooks and disposes the container. It rejects, once all that is
   * done, if any of it threw. A second call only waits.
   */
  close(signal?: string): Promise<void>;
}

class RunningApp extends ModuleView implements App {
  readonly container: Container;
  readonly controllers: readonly AppController[];
  private readonly drains: (() => unknown)[] = [];
  /** Each load's container is a child of the one before, so they take turns. */
  private loading: Promise<unknown> = Promise.resolve();
  private closing: Promise<unknown> | undefined;
  private isStopping = false;

  constructor(
    private readonly stages: Stage[],
    private modules: Modules,
  ) {
    super(stages[0].container, modules.root, false);
    this.container = stages[0].container;
    this.controllers = [...modules.all.values()].flatMap((module) =>
      module.controllers.map(({ cls }) => ({ cls: cls!, dependency: seenFrom(module, cls!, 'a controller') })),
    );
  }

  private refOf(module: LoadedModule): ModuleRef {
    return this.source.get(seenFrom(module, ModuleRef, 'ModuleRef'));
  }

  select(wanted: unknown): ModuleRef {
    const { all } = this.modules;
    const exact = all.get(wanted);
    const found = exact ? [exact] : [...all.values()].filter(({ cls }) => cls === wanted);
    if (found.length === 1) return this.refOf(found[0]);
    const name = isClass(wanted) ? className(wanted) : kindOf(wanted);
    throw createError(
      'invalid-module',
      `select() got ${name}, which ${found.length ? `stands for ${found.length} modules` : 'is not a module of this app'}.`,
      'pass the class of an imported module, or the very object that a forRoot() returned.',
    );
  }

  private assertRunning(method: string, isOver: boolean): void {
    if (isOver) throw createError('scope-disposed', `${method}() came after close().`, 'close the app last.');
  }

  async load(entry: unknown): Promise<ModuleRef> {
    // Requests that are still being drained may load what they need.
    this.assertRunning('load', this.isStopping);
    if (entry instanceof Promise) entry.catch(() => undefined);
    const result = this.loading.then(() => this.add(entry));
    this.loading = result.catch(() => undefined);
    return result;
  }

  private async add(entry: unknown): Promise<ModuleRef> {
    const modules = await loadModules(entry, 'the module given to load()', this.modules);
    if (modules.added.length) {
      assertLoadableLater(modules);
      const child = this.stages.at(-1)!.container.createChild();
      addModules(child, modules);
      this.stages.push(await start(child, this.stages));
      this.source = child;
      this.modules = modules;
    }
    return this.refOf(modules.root);
  }

  beforeClose(callback: unknown): void {
    this.assertRunning('beforeClose', this.closing !== undefined);
    this.drains.unshift(toFunction(callback, 'beforeClose()'));
  }

  enableShutdownHooks(signals: readonly string[] = ['SIGINT', 'SIGTERM']): this {
    this.assertRunning('enableShutdownHooks', this.closing !== undefined);
    const known = process.getBuiltinModule('node:os').constants.signals;
    const isCatchable = (signal: string): boolean => Object.hasOwn(known, signal) && !/^SIG(KILL|STOP)$/.test(signal);
    if (!Array.isArray(signals) || !signals.every(isCatchable)) {
      const message = 'enableShutdownHooks() needs an array of signals that a process can catch.';
      throw createError('invalid-option', message, "pass nothing, or a list such as ['SIGTERM', 'SIGHUP'].");
    }
    for (const signal of signals) watchSignal(signal, this);
    return this;
  }

  async close(signal?: string): Promise<void> {
    if (this.closing) return void (await this.closing);
    const finishLoading = (): Promise<unknown> => {
      this.isStopping = true;
      return this.loading;
    };
    const result = Promise.resolve()
      .then(() => shutDown(this.stages, signal, [...this.drains, finishLoading]))
      .finally(() => unwatchSignals(this));
    this.closing = result.catch(() => undefined);
    return result;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}

async function start(container: Container, earlier?: readonly Stage[]): Promise<Stage> {
  const stage = new Stage(container, earlier);
  await stage.init();
  await stage.bootstrap();
  return stage;
}

/**
 * Verifies the modules, builds their singletons, and calls `onModuleInit` and `onApplicationBootstrap`. If any of that
 * fails, it stops what had started before it rejects.
 *
 * @example
 * const app = await createApp(AppModule);
 * app.get(OrderService).place(order);
 * await app.close();
 */
export async function createApp(root: ModuleImport): Promise<App> {
  const { container, modules } = await assemble(root);
  return new RunningApp([await start(container)], modules);
}

/**
 * Like `createApp`, but a function can first change the container. An `override` that matches nothing fails. In place of
 * a root module, it also takes what one would list.
 *
 * @example
 * const app = await createTestingApp(AppModule, (container) => container.override<Mailer>().toValue(fake));
 */
export async function createTestingApp(
  root: ModuleImport | ModuleMetadata,
  configure: (container: Container) => unknown = () => undefined,
): Promise<App> {
  const isInline = isObject(root) && !isClass(root) && !isDynamic(root) && !('then' in root) && !('forwardRef' in root);
  const { container, modules } = await assemble(isInline ? { ...root, module: class TestingModule {} } : root);
  await toFunction<typeof configure>(configure, 'the second argument of createTestingApp()')(container);
  return new RunningApp([await start(container)], modules);
}
