/** Calls the hooks of an app's instances: in dependency order at the start, and in reverse at the end. */
import { TenonError, type Container } from '@tenon/core';
import {
  buildSingleton,
  forwardsTo,
  isObject,
  observe,
  servicesOf,
  summarise,
  toDiagnostic,
} from '@tenon/core/internal';
import type { Binding, Built, Service } from '@tenon/core/internal';
import { START_HOOKS, STOP_HOOKS, type Hook } from './hooks';
import { startAndWait, startAtOnce } from './late-start';
import { HOOKS, Participant, declares, follow, type Failure } from './participant';

/** Of a factory, only the result can tell. */
function mayHaveHooks(binding: Binding): boolean {
  return binding.cls ? HOOKS.some((hook) => declares(binding, hook)) : binding.provider?.kind === 'factory';
}

/** The start of one container: that of an app, or of a module that it loads later. Make it before anything is built. */
export class Stage {
  participants: Participant[] = [];
  private services: readonly Service[] = [];
  private phase: 'building' | 'starting' | 'running' = 'building';
  /** An instance gets its hooks once, however many keys and stages lead to it. */
  private readonly seen: WeakSet<object>;

  constructor(
    readonly container: Container,
    private readonly first?: Stage,
  ) {
    this.seen = first?.seen ?? new WeakSet();
    observe(container, { wantsTransients: () => this.phase === 'building', built: (built) => this.admit(built) });
  }

  private admit({ service, instance, inputs, canWait }: Built): Promise<void> | void {
    if (!isObject(instance) || this.seen.has(instance)) return;
    this.seen.add(instance);
    if (service.binding.externallyOwned) return;
    const participant = new Participant(instance, service);
    const hook = HOOKS.find((each) => participant.has(each));
    // A Proxy passes its hooks on to an instance that gets them anyway.
    if (hook && inputs.some((inner) => isObject(inner) && this.seen.has(inner) && forwardsTo(instance, inner, hook)))
      return;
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
    return (this.services = servicesOf(this.container));
  }

  /** Verifies, builds the singletons, and calls `onModuleInit`. A failure undoes the start, here and in `bootstrap`. */
  async init(): Promise<void> {
    const { container } = this;
    try {
      const singletons = this.verify().filter(({ lifetime }) => lifetime === 'singleton');
      // A new form of an earlier stage's generic starts as it is built, which `start` could not wait for.
      if (this.first) for (const each of singletons) if (each.isInherited) await buildSingleton(container, each);
      await container.start();
      // `start` puts off what only a Lazy reaches, whose hooks could then not be awaited.
      for (const each of singletons) if (mayHaveHooks(each.binding)) await buildSingleton(container, each);
    } catch (error) {
      return this.abort(error as TenonError);
    }
    this.putInOrder();
    await this.runUpTo('onModuleInit');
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

  /** An instance that a hook builds joins the list, and catches up in its turn. */
  private async runUpTo(last: Hook): Promise<void> {
    const later: readonly Hook[] = START_HOOKS.slice((START_HOOKS as readonly Hook[]).indexOf(last) + 1);
    for (const participant of this.participants) {
      while (participant.pending.length > later.length) {
        const failure = await participant.call(
          participant.pending.shift()!,
          'What had started has been stopped again.',
        );
        if (failure) return this.abort(new TenonError([failure.diagnostic], { cause: failure.error }));
      }
    }
    if (!later.length) this.phase = 'running';
  }

  /** Stops what has started, disposes the container, and rejects with the error. */
  async abort(error: TenonError): Promise<never> {
    this.putInOrder();
    await shutDown([this]).catch(({ diagnostics, errors }: TenonError) => {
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
  await stages[0].container.dispose().catch((error: TenonError) => {
    diagnostics.push(...error.diagnostics);
    errors.push(...(error.errors ?? []));
  });
  if (diagnostics.length) throw new TenonError(diagnostics, { cause: errors[0], errors });
}
