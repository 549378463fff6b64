/** Calls the hooks of an app's instances: in dependency order at the start, and in reverse at the end. */
import { TenonError, type Container, type Diagnostic } from '@tenon/core';
import {
  bindingsOf,
  buildSingleton,
  dataOf,
  instanceOf,
  isObject,
  ownLifetime,
  runOutside,
  servicesOf,
  summarise,
  toDiagnostic,
} from '@tenon/core/internal';
import type { Binding, Node } from '@tenon/core/internal';
import { START_HOOKS, STOP_HOOKS, type Hook } from './hooks';

const HOOKS: readonly string[] = [...START_HOOKS, ...STOP_HOOKS];

type Hooks = Partial<Record<Hook, (signal?: string) => unknown>>;

interface Participant {
  readonly instance: Hooks;
  readonly node: Node;
  /** The first of its start hooks has succeeded. One that has none started when it was built. */
  started: boolean;
}

interface Failure {
  readonly diagnostic: Diagnostic;
  readonly error: unknown;
}

/** Of a factory, only the result can tell. */
function mayHaveHooks({ cls, provider }: Binding): boolean {
  if (!cls) return provider?.kind === 'factory';
  return HOOKS.some((hook) => hook in cls.prototype) || !!dataOf(cls)?.members?.some(([name]) => HOOKS.includes(name));
}

function mayBeTransient(binding: Binding): boolean {
  const fallback = binding.role === 'decorator' ? undefined : binding.module?.defaultLifetime;
  return (ownLifetime(binding) ?? fallback ?? 'transient') === 'transient';
}

async function call({ instance, node }: Participant, hook: Hook, signal?: string): Promise<Failure | undefined> {
  try {
    const args = hook === 'beforeApplicationShutdown' || hook === 'onApplicationShutdown' ? [signal] : [];
    // The timers that a hook starts must not keep the scope of a request that loaded its module.
    if (typeof instance[hook] === 'function') await runOutside(() => instance[hook]!(...args));
    return undefined;
  } catch (error) {
    const { module } = node.binding!;
    const isStart = (START_HOOKS as readonly string[]).includes(hook);
    const diagnostic = toDiagnostic({
      code: 'hook-failed',
      message: `${node.name}.${hook}()${module ? ` in ${module.name}` : ''} threw: ${summarise(error)}`,
      hints: [isStart ? 'What had started has been stopped again.' : 'Every other hook and disposer has run.'],
      fix: 'see `cause` for what was thrown, and where.',
      location: node.location,
    });
    return { diagnostic, error };
  }
}

/** The start of one container: that of an app, or of a module that it loads later. Make it before anything is built. */
export class Stage {
  readonly participants: Participant[] = [];
  private services: readonly Node[] = [];
  /** The transients built so far, by the activation hook that records them. Absent once the singletons are built. */
  private transients: Map<object, unknown[]> | undefined = new Map();

  constructor(
    readonly container: Container,
    private readonly earlier: readonly Stage[] = [],
  ) {
    for (const binding of bindingsOf(container)) {
      if (!mayHaveHooks(binding) || !mayBeTransient(binding)) continue;
      const recorder = {
        async: false,
        run: (instance: unknown): void => void this.transients?.get(recorder)!.push(instance),
      };
      this.transients!.set(recorder, []);
      binding.hooks = [...binding.hooks, recorder];
    }
  }

  /** Gives the services, each after those that it needs. */
  verify(): readonly Node[] {
    return (this.services = servicesOf(this.container));
  }

  /** Verifies, builds the singletons, and calls `onModuleInit`. A failure undoes the start, here and in `bootstrap`. */
  async init(): Promise<void> {
    const { container } = this;
    try {
      this.verify();
      await container.start();
      // `start` puts off what only a Lazy reaches, and then its hooks would never run.
      for (const node of this.services)
        if (node.lifetime === 'singleton' && mayHaveHooks(node.binding!)) buildSingleton(container, node);
    } catch (error) {
      return this.abort(error as TenonError);
    }
    this.enlist();
    await this.run('onModuleInit');
  }

  bootstrap(): Promise<void> {
    return this.run('onApplicationBootstrap');
  }

  private enlist(): void {
    const { transients, services } = this;
    if (!transients) return;
    this.transients = undefined;
    const instancesOf = (node: Node): unknown[] =>
      node.lifetime === 'singleton' ? [instanceOf(node)] : node.hooks.flatMap((hook) => transients.get(hook) ?? []);
    // An instance has one owner, however many keys lead to it.
    const seen = new Set<unknown>(this.earlier.flatMap((stage) => stage.participants.map(({ instance }) => instance)));
    for (const node of services) {
      for (const instance of instancesOf(node)) {
        if (!isObject(instance) || seen.has(instance)) continue;
        seen.add(instance);
        const started = !START_HOOKS.some((hook) => hook in instance);
        if (!node.binding!.externallyOwned) this.participants.push({ instance, node, started });
      }
    }
  }

  private async run(hook: Hook): Promise<void> {
    for (const participant of this.participants) {
      const failure = await call(participant, hook);
      if (failure) return this.abort(new TenonError([failure.diagnostic], { cause: failure.error }));
      participant.started ||= hook in participant.instance;
    }
  }

  /** Stops what has started, disposes the container, and rejects with the error. */
  async abort(error: TenonError): Promise<never> {
    this.enlist();
    await shutDown([this]).catch(({ diagnostics, errors }: TenonError) => {
      throw new TenonError([...(error.diagnostics ?? []), ...diagnostics], { cause: error.cause ?? error, errors });
    });
    throw error;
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
  for (const drain of drains) {
    try {
      await drain();
    } catch (error) {
      const message = `a beforeClose() callback threw: ${summarise(error)}`;
      const fix = 'see `cause` for what was thrown, and where.';
      failures.push({ diagnostic: toDiagnostic({ code: 'hook-failed', message, fix }), error });
    }
  }
  const running = stages.flatMap(({ participants }) => participants.splice(0)).filter(({ started }) => started);
  running.reverse();
  for (const hook of STOP_HOOKS) for (const each of running) failures.push(await call(each, hook, signal));

  const failed = failures.filter((failure) => failure !== undefined);
  const diagnostics = failed.map(({ diagnostic }) => diagnostic);
  const errors = failed.map(({ error }) => error);
  await stages[0].container.dispose().catch((error: TenonError) => {
    diagnostics.push(...error.diagnostics);
    errors.push(...(error.errors ?? []));
  });
  if (diagnostics.length) throw new TenonError(diagnostics, { cause: errors[0], errors });
}
