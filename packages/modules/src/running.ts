/** The modules of one app from its start to its end: those that it starts with, and those that it loads. */
import type { Container } from '@tenon/core';
import { Activity, ContainerHandle, createError, unlessLooping } from '@tenon/core/internal';
import { LateContainers } from './late-containers';
import { assertLoadableLater } from './late-limits';
import { loadModules, type Modules } from './loader';
import { ModuleRef, loaders } from './module-ref';
import { shutDown } from './shutdown';
import { Startup } from './startup';
import { seenFrom, type LoadedModule } from './visibility';

export class RunningModules {
  readonly handle: ContainerHandle;
  /** The start of the container itself. */
  readonly startup: Startup;
  readonly late: LateContainers;
  /** The load that is running now. */
  currentLoad: Activity | undefined;
  /** The `beforeClose` callbacks have run, and the shutdown hooks are next. */
  isStopping = false;
  /** A load can import what the one before it adds, so they take turns. */
  private loading: Promise<unknown> = Promise.resolve();

  /** `modules` is undefined for a plain container behind the NestJS bridge, which has no `ModuleRef` and so loads none. */
  constructor(
    readonly container: Container,
    public modules: Modules | undefined,
  ) {
    this.handle = new ContainerHandle(container);
    this.startup = new Startup(this.handle);
    this.startup.loadsDone = () => this.loading;
    this.late = new LateContainers(this.handle);
    loaders.set(container, this);
  }

  refOf(module: LoadedModule): ModuleRef {
    return (module.late?.container ?? this.container).get(seenFrom(module, ModuleRef, 'ModuleRef'));
  }

  /** `name` stands for the call in messages. */
  async load(entry: unknown, name: string): Promise<ModuleRef> {
    // A promised module that rejects while it waits for its turn would count as unhandled.
    if (entry instanceof Promise) entry.catch(() => undefined);
    // Requests that are still being drained may load what they need.
    if (this.isStopping || this.startup.isAborted)
      throw createError('scope-disposed', 'load() came after close().', 'close the app last.');
    if (this.startup.isBuilding) {
      const message = "load() came while the app's singletons were being built, which the module may need.";
      throw createError('invalid-module', message, 'call it in onModuleInit(), or put that module in the imports.');
    }
    let isAbandoned = false;
    const result = this.loading.then(() => {
      if (isAbandoned) return undefined;
      return (this.currentLoad = new Activity({ name })).run(() => this.add(entry));
    });
    this.loading = result.catch(() => undefined);
    return unlessLooping(result as Promise<ModuleRef>, {
      waitsFor: () => [this.currentLoad],
      names: () => [name],
      fix: 'loads take turns. Put that module in the imports, or load it without awaiting it there.',
      abandon: () => (isAbandoned = true),
    });
  }

  private async add(entry: unknown): Promise<ModuleRef> {
    const modules = await loadModules(entry, 'the module given to load()', this.modules);
    if (modules.added.length) {
      assertLoadableLater(modules, () => this.late.everything);
      await this.late.add(modules, (child) => {
        loaders.set(child.container, this);
        return new Startup(child, this.startup).startLater();
      });
      this.modules = modules;
    }
    return this.refOf(modules.root);
  }

  /** Calls `closeCallbacks` in turn, waits for the loads, calls the shutdown hooks and disposes the container. */
  shutDown(signal: string | undefined, closeCallbacks: readonly (() => unknown)[]): Promise<void> {
    const finishLoading = (): Promise<unknown> => {
      this.isStopping = true;
      return this.loading;
    };
    return shutDown(this.container, this.startup.all, signal, [...closeCallbacks, finishLoading]);
  }
}
