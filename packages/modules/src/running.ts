/** The modules of one app from its start to its end: those that it starts with, and those that it loads. */
import type { Container } from '@tenon/core';
import { Activity, ContainerHandle, createError, unlessLooping } from '@tenon/core/internal';
import { assertLoadableLater } from './assembly';
import { Stage, shutDown } from './life-cycle';
import { loadModules, type Modules } from './loader';
import { Loads } from './loads';
import { ModuleRef, loaders } from './module-ref';
import { seenFrom, type LoadedModule } from './visibility';

export class RunningModules {
  readonly handle: ContainerHandle;
  /** The start of the container itself. */
  readonly stage: Stage;
  readonly loads: Loads;
  /** The load that has its turn. */
  currentLoad: Activity | undefined;
  /** The drains are over, and the shutdown hooks are next. */
  isStopping = false;
  /** A load can import what the one before it adds, so they take turns. */
  private loading: Promise<unknown> = Promise.resolve();

  /** A container that was not made from modules has none, and so has no `ModuleRef` that could load any. */
  constructor(
    readonly container: Container,
    public modules: Modules | undefined,
  ) {
    this.handle = new ContainerHandle(container);
    this.stage = new Stage(this.handle);
    this.stage.loadsDone = () => this.loading;
    this.loads = new Loads(this.handle);
    loaders.set(container, this);
  }

  refOf(module: LoadedModule): ModuleRef {
    return (module.late?.container ?? this.container).get(seenFrom(module, ModuleRef, 'ModuleRef'));
  }

  /** `name` stands for the call in messages. */
  async load(entry: unknown, name: string): Promise<ModuleRef> {
    if (entry instanceof Promise) entry.catch(() => undefined);
    // Requests that are still being drained may load what they need.
    if (this.isStopping || this.stage.isAborted)
      throw createError('scope-disposed', 'load() came after close().', 'close the app last.');
    if (this.stage.isBuilding) {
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
      assertLoadableLater(modules, () => this.loads.everything);
      await this.loads.add(modules, (child) => {
        loaders.set(child.container, this);
        return new Stage(child, this.stage).startLater();
      });
      this.modules = modules;
    }
    return this.refOf(modules.root);
  }

  /** Calls `drains` in turn, waits for the loads, calls the shutdown hooks and disposes the container. */
  shutDown(signal: string | undefined, drains: readonly (() => unknown)[]): Promise<void> {
    const finishLoading = (): Promise<unknown> => {
      this.isStopping = true;
      return this.loading;
    };
    return shutDown(this.stage.all, signal, [...drains, finishLoading]);
  }
}
