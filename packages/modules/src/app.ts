import { named, type ClassKey, type Container, type ContainerOptions, type Dependency } from '@tenon/core';
import { Activity, className, createError, isClass, kindOf, unlessLooping } from '@tenon/core/internal';
import { assemble } from './assembly';
import { isDynamic, type DynamicModule, type ModuleImport, type ModuleMetadata } from './declarations';
import type { Modules } from './loader';
import { ModuleOverrides, type ModuleOverride } from './module-overrides';
import { ModuleView, type ModuleRef } from './module-ref';
import { RunningModules } from './running';
import { unwatchSignals, watchSignal } from './signals';
import { isObject, toFunction } from './values';
import { seenFrom } from './visibility';

/** A controller, for whatever routes requests to it. */
export interface AppController {
  /** The class that has the routes. */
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
  /** Is aborted as soon as `close` is called, before any callback or hook runs. */
  readonly closing: AbortSignal;
  /** Gives the `ModuleRef` of a module, by its class or its dynamic object. */
  select(module: ClassKey<unknown> | DynamicModule): ModuleRef;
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

/** Tenon does not call a request's handlers, so it cannot see that one of them is the code that awaits. */
class Request extends Activity {
  /** A request that has only set the closing off has ended after this many milliseconds. */
  private static readonly GRACE = 1000;

  override awaits(callers: readonly unknown[], milliseconds: number): boolean {
    return callers.length > 0 && milliseconds >= Request.GRACE;
  }
}

class RunningApp extends ModuleView implements App {
  readonly container: Container;
  readonly controllers: readonly AppController[];
  private readonly drains: (() => unknown)[] = [];
  private readonly aborter = new AbortController();
  readonly closing = this.aborter.signal;
  private closed: Promise<unknown> | undefined;
  private readonly shutdown = new Activity({ name: 'app.close()' });

  constructor(private readonly running: RunningModules) {
    const modules = running.modules!;
    super(() => running.loads.everything, modules.root, false);
    this.container = running.container;
    this.controllers = [...modules.all.values()].flatMap((module) =>
      module.controllers
        .filter((binding) => running.handle.admits(binding))
        .map(({ cls, name }) => {
          const request = name === undefined ? cls! : named(cls!, name);
          return { cls: cls!, dependency: seenFrom(module, request, 'a controller') };
        }),
    );
  }

  select(wanted: unknown): ModuleRef {
    const { all } = this.running.modules!;
    const exact = all.get(wanted);
    const found = exact ? [exact] : [...all.values()].filter(({ cls }) => cls === wanted);
    if (found.length === 1) return this.running.refOf(found[0]);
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

  override load(entry: unknown): Promise<ModuleRef> {
    return this.running.load(entry, 'app.load()');
  }

  beforeClose(callback: unknown): void {
    this.assertRunning('beforeClose', this.closing.aborted);
    this.drains.unshift(toFunction(callback, 'beforeClose()'));
  }

  enableShutdownHooks(signals: readonly string[] = ['SIGINT', 'SIGTERM']): this {
    this.assertRunning('enableShutdownHooks', this.closing.aborted);
    const known = process.getBuiltinModule('node:os').constants.signals;
    const isCatchable = (signal: string): boolean => Object.hasOwn(known, signal) && !/^SIG(KILL|STOP)$/.test(signal);
    if (!Array.isArray(signals) || !signals.every(isCatchable)) {
      const message = 'enableShutdownHooks() needs an array of signals that a process can catch.';
      throw createError('invalid-option', message, "pass nothing, or a list such as ['SIGTERM', 'SIGHUP'].");
    }
    for (const signal of signals) watchSignal(signal, this);
    return this;
  }

  close(signal?: string): Promise<void> {
    const outcome = this.closed ? this.closed.then(() => undefined) : this.beginClosing(signal);
    const isInRequest = (): boolean => !this.running.isStopping && this.running.handle.isWithin('request');
    const request = isInRequest() ? new Request({ name: 'a request handler' }) : undefined;
    const target = {
      waitsFor: () => [this.shutdown, this.running.currentLoad, isInRequest() ? request : undefined],
      names: () => ['app.close()'],
      fix: 'call close() without awaiting it there. The app goes on closing.',
      abandon: () => void outcome.catch(console.error),
    };
    return unlessLooping(outcome, target, Activity.current ?? request);
  }

  private beginClosing(signal: string | undefined): Promise<void> {
    const result = Promise.resolve()
      .then(() => this.shutdown.run(() => this.running.shutDown(signal, this.drains)))
      .then(() => undefined)
      .finally(() => unwatchSignals(this));
    this.closed = result.catch(() => undefined);
    this.aborter.abort();
    return result;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}

async function start(container: Container, modules: Modules): Promise<App> {
  const running = new RunningModules(container, modules);
  await running.stage.init();
  await running.stage.bootstrap();
  return new RunningApp(running);
}

/**
 * Verifies the modules, builds their singletons, and calls `onModuleInit` and `onApplicationBootstrap`. If any of that
 * fails, it stops what had started before it rejects. The options are those of the app's container.
 *
 * @example
 * const app = await createApp(AppModule);
 * app.get(OrderService).place(order);
 * await app.close();
 */
export async function createApp(root: ModuleImport, options?: ContainerOptions): Promise<App> {
  const { container, modules } = await assemble(root, options);
  return start(container, modules);
}

/** The options of `createTestingApp`: those of its container, and one more. */
export interface TestingOptions extends ContainerOptions {
  /** Whole modules to replace, wherever they are imported. An entry that matches nothing fails. */
  readonly overrideModules?: readonly ModuleOverride[];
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
  options?: TestingOptions,
): Promise<App> {
  const { overrideModules, ...others } = options ?? {};
  const overrides = new ModuleOverrides(overrideModules);
  const isInline = isObject(root) && !isClass(root) && !isDynamic(root) && !('then' in root) && !('forwardRef' in root);
  const entry = isInline ? { ...root, module: class TestingModule {} } : root;
  const { container, modules } = await assemble(entry, isObject(options) ? others : options, overrides);
  overrides.assertAllUsed();
  await toFunction<typeof configure>(configure, 'the second argument of createTestingApp()')(container);
  return start(container, modules);
}
