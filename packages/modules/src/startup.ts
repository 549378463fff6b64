/** Builds the singletons of an app, and calls their start hooks in dependency order. */
import { TenonError } from '@tenon/core';
import type { Built, ContainerHandle, Service } from '@tenon/core/internal';
import { START_HOOKS, type Hook } from './hooks';
import { startAndWait, startAtOnce } from './late-start';
import { HOOKS, ManagedInstance, failureToError, type Failure } from './managed-instance';
import { shutDown } from './shutdown';

/** Any factory may give an object with hooks, which shows only once it has been called. */
function mayHaveHooks(service: Service): boolean {
  const { binding } = service;
  return binding.cls ? HOOKS.some((hook) => service.declares(hook)) : binding.provider?.kind === 'factory';
}

/** Whether an instance still has to get `last`, or a start hook before it. */
function isBehind({ pending: [next] }: ManagedInstance, last: Hook): boolean {
  const order: readonly Hook[] = START_HOOKS;
  return next !== undefined && order.indexOf(next) <= order.indexOf(last);
}

/** The start of one container: that of an app, or of a module that it loads later. Make it before anything is built. */
export class Startup {
  /** The instances whose hooks it calls. They are sorted into dependency order once the singletons are built. */
  readonly instances: ManagedInstance[] = [];
  /** This one, and for an app's first also those of the modules that have been loaded since. */
  readonly all: Startup[] = [this];
  isAborted = false;
  /** Settles once the modules that are being loaded have started. */
  loadsDone = (): Promise<unknown> | undefined => undefined;
  /** The start hook that is being called on every instance, or that was last. */
  private target: Hook = 'onModuleInit';
  private failure: Failure | undefined;
  /** What each instance was built from, for as long as the app is starting. */
  private inputs: Map<unknown, readonly unknown[]> | undefined;
  private services: readonly Service[] = [];
  private phase: 'building' | 'starting' | 'running' = 'building';
  /** An instance gets its hooks once, however many keys and startups lead to it. */
  private readonly seen: WeakSet<object>;

  /** `first` is the start of the app, if this is the start of a module that it loads. */
  constructor(
    readonly handle: ContainerHandle,
    private readonly first?: Startup,
  ) {
    this.seen = first?.seen ?? new WeakSet();
    if (!first) this.inputs = new Map();
    handle.observe({ wantsTransients: () => this.phase === 'building', built: (...args) => this.admit(...args) });
  }

  get isBuilding(): boolean {
    return this.phase === 'building';
  }

  private admit(built: Built, inputs: readonly unknown[], canWait: boolean): Promise<void> | void {
    const { service, instance } = built;
    if (this.seen.has(instance)) return;
    this.seen.add(instance);
    (this.first ?? this).inputs?.set(instance, inputs.flat());
    if (service.binding.externallyOwned) return;
    const managed = new ManagedInstance(built);
    const hook = HOOKS.find((each) => managed.has(each));
    // A Proxy passes its hooks on to an instance that gets them anyway.
    if (hook && inputs.some((inner) => this.seen.has(inner as object) && built.forwardsTo(inner, hook))) return;
    this.instances.push(managed);
    if (this.phase === 'running' && !managed.started) return this.startLate(managed, canWait);
  }

  /** Calls the start hooks of an instance that is built after the start. */
  private startLate(managed: ManagedInstance, canWait: boolean): Promise<void> | void {
    // A factory may hand out the same instance again, which then gets another try.
    const forget = (error: unknown): never => {
      if (!managed.started && !managed.starting) this.seen.delete(managed.instance);
      throw error;
    };
    if (canWait) {
      const starting = startAndWait(managed).finally(() => (managed.starting = undefined));
      managed.starting = starting.catch(() => undefined);
      return starting.catch(forget);
    }
    try {
      startAtOnce(managed);
    } catch (error) {
      forget(error);
    }
  }

  /** Gives the services, each after those that it needs. */
  verify(): readonly Service[] {
    return (this.services = this.handle.services());
  }

  /** Verifies, builds the singletons, and calls `onModuleInit`. A failure undoes the start, here and in `bootstrap`. */
  async init(): Promise<void> {
    await this.build();
    await this.runUpTo('onModuleInit');
  }

  private async build(): Promise<void> {
    const { container } = this.handle;
    try {
      const singletons = this.verify().filter(({ lifetime }) => lifetime === 'singleton');
      // A module may close a generic singleton of the running app with new type arguments. That instance gets its hooks
      // as it is built, and `start` could not await them.
      if (this.first) for (const each of singletons) if (each.isInherited) await each.build();
      await container.start();
      // `start` puts off what only a Lazy reaches, whose hooks could then not be awaited.
      for (const each of singletons) if (mayHaveHooks(each)) await each.build();
    } catch (error) {
      return this.abort(error as TenonError);
    }
    this.putInOrder();
  }

  async bootstrap(): Promise<void> {
    await this.runUpTo('onApplicationBootstrap');
  }

  /**
   * Sorts the instances by their services' order in the graph, and not by which was built first. An instance whose
   * service is not in the graph goes just before the one that was built after it.
   */
  private putInOrder(): void {
    if (this.phase !== 'building') return;
    this.phase = 'starting';
    const places = new Map(this.services.map(({ id }, place) => [id, place]));
    const placeOf = new Map<ManagedInstance, number>();
    let place = this.services.length;
    for (const each of this.instances.toReversed()) placeOf.set(each, (place = places.get(each.service.id) ?? place));
    this.instances.sort((a, b) => placeOf.get(a)! - placeOf.get(b)!);
  }

  /** Calls the start hooks up to `last` on every instance, also on those that a hook builds or loads meanwhile. */
  private async runUpTo(last: Hook): Promise<void> {
    this.target = last;
    await this.loadsDone();
    do {
      for (const startup of this.all) {
        for (const managed of startup.instances) {
          if (!isBehind(managed, last)) continue;
          await this.advance(managed, last);
          if (this.failure) return this.abort(failureToError(this.failure));
        }
      }
    } while (this.all.some(({ instances }) => instances.some((each) => isBehind(each, last))));
    if (last !== 'onApplicationBootstrap') return;
    for (const startup of this.all) startup.phase = 'running';
    this.inputs = undefined;
  }

  /** Calls the start hooks of one instance, up to the given one. A load that a hook begins ends before the next hook. */
  private async advance(managed: ManagedInstance, last: Hook, isForLoad = false): Promise<void> {
    while (!this.failure && isBehind(managed, last)) {
      const hook = managed.pending.shift()!;
      const failure = await managed.call(hook, 'What had started has been stopped again.');
      this.failure ??= failure;
      if (!isForLoad) await this.loadsDone();
    }
  }

  /** For a module that is loaded while the app is starting: calls the hooks of what it needs ahead of their turn. */
  private async advanceFor(later: Startup, last: Hook): Promise<void> {
    const needed = new Set<unknown>(later.instances.map(({ instance }) => instance));
    for (const instance of needed) for (const input of this.inputs?.get(instance) ?? []) needed.add(input);
    for (const managed of this.all.flatMap(({ instances }) => instances))
      if (needed.has(managed.instance)) await this.advance(managed, last, true);
    if (this.failure) return later.abort(failureToError(this.failure));
  }

  /** Starts a module that is loaded. While the app is starting, it gets only as far as the app has. */
  async startLater(): Promise<void> {
    const first = this.first!;
    await this.build();
    for (const hook of START_HOOKS) {
      if (first.phase !== 'running') await first.advanceFor(this, hook);
      await this.runUpTo(hook);
      if (hook === first.target) break;
    }
    first.all.push(this);
  }

  /** Stops what has started, disposes the container, and rejects with the error. */
  async abort(error: TenonError): Promise<never> {
    this.isAborted = true;
    this.putInOrder();
    await shutDown(this.handle.container, this.all).catch(({ diagnostics, errors }: TenonError) => {
      throw new TenonError([...(error.diagnostics ?? []), ...diagnostics], { cause: error.cause ?? error, errors });
    });
    throw error;
  }
}
