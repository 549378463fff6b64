/** Calls the hooks of an app's instances: in dependency order at the start, and in reverse at the end. */
import { TenonError } from '@tenon/core';
import { summarise, toDiagnostic, type Built, type Service, type ContainerHandle } from '@tenon/core/internal';
import { START_HOOKS, STOP_HOOKS, type Hook } from './hooks';
import { startAndWait, startAtOnce } from './late-start';
import { HOOKS, Participant, follow, type Failure } from './participant';

/** Of a factory, only the result can tell. */
function mayHaveHooks(service: Service): boolean {
  const { binding } = service;
  return binding.cls ? HOOKS.some((hook) => service.declares(hook)) : binding.provider?.kind === 'factory';
}

/** Whether one of its start hooks, up to this one, has not had its turn. */
function isBehind({ pending: [next] }: Participant, last: Hook): boolean {
  const order: readonly Hook[] = START_HOOKS;
  return next !== undefined && order.indexOf(next) <= order.indexOf(last);
}

/** The start of one container: that of an app, or of a module that it loads later. Make it before anything is built. */
export class Stage {
  participants: Participant[] = [];
  /** This stage, and if it is an app's first, the later ones that have started. */
  readonly all: Stage[] = [this];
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
  /** An instance gets its hooks once, however many keys and stages lead to it. */
  private readonly seen: WeakSet<object>;

  constructor(
    readonly handle: ContainerHandle,
    private readonly first?: Stage,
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
    const participant = new Participant(built);
    const hook = HOOKS.find((each) => participant.has(each));
    // A Proxy passes its hooks on to an instance that gets them anyway.
    if (hook && inputs.some((inner) => this.seen.has(inner as object) && built.forwardsTo(inner, hook))) return;
    this.participants.push(participant);
    if (this.phase !== 'running' || participant.started) return;
    // A factory may hand out the same instance again, which then gets another try.
    const forget = (error: unknown): never => {
      if (!participant.started && !participant.starting) this.seen.delete(instance);
      throw error;
    };
    if (canWait) {
      const starting = startAndWait(participant).finally(() => (participant.starting = undefined));
      participant.starting = starting.catch(() => undefined);
      return starting.catch(forget);
    }
    try {
      startAtOnce(participant);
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
      // A new form of an earlier stage's generic starts as it is built, which `start` could not wait for.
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

  /** By the graph, whatever finished first. One that the graph lacks goes before the next one that was built. */
  private putInOrder(): void {
    if (this.phase !== 'building') return;
    this.phase = 'starting';
    const places = new Map(this.services.map(({ id }, place) => [id, place]));
    const placeOf = new Map<Participant, number>();
    let place = this.services.length;
    for (const each of this.participants.toReversed())
      placeOf.set(each, (place = places.get(each.service.id) ?? place));
    this.participants.sort((a, b) => placeOf.get(a)! - placeOf.get(b)!);
  }

  /** An instance that a hook builds joins the list, and catches up in its turn. So does a module that a hook loads. */
  private async runUpTo(last: Hook): Promise<void> {
    this.target = last;
    await this.loadsDone();
    do {
      for (const stage of this.all) {
        for (const participant of stage.participants) {
          if (!isBehind(participant, last)) continue;
          await this.advance(participant, last);
          const { failure } = this;
          if (failure) return this.abort(new TenonError([failure.diagnostic], { cause: failure.error }));
        }
      }
    } while (this.all.some(({ participants }) => participants.some((each) => isBehind(each, last))));
    if (last !== 'onApplicationBootstrap') return;
    for (const stage of this.all) stage.phase = 'running';
    this.inputs = undefined;
  }

  /** Calls the start hooks of one instance, up to the given one. A load that a hook begins ends before the next hook. */
  private async advance(participant: Participant, last: Hook, isForLoad = false): Promise<void> {
    while (!this.failure && isBehind(participant, last)) {
      const hook = participant.pending.shift()!;
      const failure = await participant.call(hook, 'What had started has been stopped again.');
      this.failure ??= failure;
      if (!isForLoad) await this.loadsDone();
    }
  }

  /** The app's start has not reached all of its services yet. Those that a later stage needs take their turn now. */
  private async advanceFor(later: Stage, last: Hook): Promise<void> {
    const needed = new Set<unknown>(later.participants.map(({ instance }) => instance));
    for (const instance of needed) for (const input of this.inputs?.get(instance) ?? []) needed.add(input);
    for (const participant of this.all.flatMap(({ participants }) => participants))
      if (needed.has(participant.instance)) await this.advance(participant, last, true);
    if (this.failure) return later.abort(new TenonError([this.failure.diagnostic], { cause: this.failure.error }));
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
    await shutDown(this.all).catch(({ diagnostics, errors }: TenonError) => {
      throw new TenonError([...(error.diagnostics ?? []), ...diagnostics], { cause: error.cause ?? error, errors });
    });
    throw error;
  }
}

async function drain(callback: () => unknown): Promise<Failure | undefined> {
  try {
    await follow('a beforeClose() callback', callback);
    return undefined;
  } catch (error) {
    const message = `a beforeClose() callback threw: ${summarise(error)}`;
    const fix = 'see `cause` for what was thrown, and where.';
    return { diagnostic: toDiagnostic({ code: 'hook-failed', message, fix }), error };
  }
}

/**
 * Calls `drains` in turn, then the hooks of all that has started, and disposes the container of the first stage with
 * its children. Every step runs, whatever fails.
 */
export async function shutDown(
  stages: readonly Stage[],
  signal?: string,
  drains: readonly (() => unknown)[] = [],
): Promise<void> {
  const failures: (Failure | undefined)[] = [];
  for (const callback of drains) failures.push(await drain(callback));
  // A shutdown hook can build a singleton, which then has to be stopped too.
  while (stages.some(({ participants }) => participants.length)) {
    const all = stages.flatMap(({ participants }) => participants.splice(0)).reverse();
    await Promise.all(all.flatMap(({ starting }) => starting ?? []));
    const running = all.filter(({ started }) => started);
    for (const hook of STOP_HOOKS)
      for (const each of running)
        failures.push(await each.call(hook, 'Every other hook and disposer has run.', signal));
  }

  const failed = failures.filter((failure) => failure !== undefined);
  const diagnostics = failed.map(({ diagnostic }) => diagnostic);
  const errors = failed.map(({ error }) => error);
  await stages[0].handle.container.dispose().catch((error: TenonError) => {
    diagnostics.push(...error.diagnostics);
    errors.push(...(error.errors ?? []));
  });
  if (diagnostics.length) throw new TenonError(diagnostics, { cause: errors[0], errors });
}
