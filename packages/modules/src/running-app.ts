import { named, type Container } from '@tenon/core';
import { Activity, className, createError, isClass, kindOf, unlessLooping } from '@tenon/core/internal';
import type { App, AppController } from './app';
import type { Modules } from './loader';
import { ModuleView, type ModuleRef } from './module-ref';
import type { RunningModules } from './running';
import { unwatchSignals, watchSignal } from './signals';
import { toFunction } from './values';
import { seenFrom } from './visibility';

/**
 * A request in which `close()` was called. If its handler awaits the call, the two wait for each other. Tenon cannot
 * recognise a handler among the callers, so it takes a request that is still open after a while for one that awaits.
 */
class ClosingRequest extends Activity {
  /** A request that calls `close()` without awaiting it is expected to end within this many milliseconds. */
  private static readonly GRACE = 1000;

  override awaits(callers: readonly unknown[], milliseconds: number): boolean {
    return callers.length > 0 && milliseconds >= ClosingRequest.GRACE;
  }
}

export class RunningApp extends ModuleView implements App {
  readonly container: Container;
  readonly controllers: readonly AppController[];
  private readonly closeCallbacks: (() => unknown)[] = [];
  private readonly aborter = new AbortController();
  readonly closing: AbortSignal = this.aborter.signal;
  private closed: Promise<unknown> | undefined;
  private readonly shutdown = new Activity({ name: 'app.close()' });

  constructor(
    private readonly running: RunningModules,
    modules: Modules,
  ) {
    super(() => running.late.everything, modules.root, false);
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

  private assertRunning(method: string): void {
    if (this.closing.aborted)
      throw createError('scope-disposed', `${method}() came after close().`, 'close the app last.');
  }

  override load(entry: unknown): Promise<ModuleRef> {
    return this.running.load(entry, 'app.load()');
  }

  beforeClose(callback: unknown): void {
    this.assertRunning('beforeClose');
    this.closeCallbacks.unshift(toFunction(callback, 'beforeClose()'));
  }

  enableShutdownHooks(signals: readonly string[] = ['SIGINT', 'SIGTERM']): this {
    this.assertRunning('enableShutdownHooks');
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
    const request = isInRequest() ? new ClosingRequest({ name: 'a request handler' }) : undefined;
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
      .then(() => this.shutdown.run(() => this.running.shutDown(signal, this.closeCallbacks)))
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
