/** One instance in the life cycle of an app: which hooks it has, and how one is called. */
import { TenonError, type Diagnostic } from '@tenon/core';
import { Activity, summarise, toDiagnostic, type Built, type Service } from '@tenon/core/internal';
import { START_HOOKS, STOP_HOOKS, type Hook } from './hooks';

export const HOOKS: readonly Hook[] = [...START_HOOKS, ...STOP_HOOKS];

type Hooks = Partial<Record<Hook, (signal?: string) => unknown>>;

/** A hook or a callback that threw. */
export interface Failure {
  readonly diagnostic: Diagnostic;
  readonly error: unknown;
}

export function failureToError({ diagnostic, error }: Failure): TenonError {
  return new TenonError([diagnostic], { cause: error });
}

/** Awaits users' code as a part of the current activity, so that the core can tell if it comes to wait for itself. */
export async function runAsActivity(name: string, fn: () => unknown): Promise<unknown> {
  const [outer, activity] = [Activity.current, new Activity({ name })];
  outer?.waits.add(activity);
  try {
    return await activity.run(fn);
  } finally {
    outer?.waits.delete(activity);
  }
}

export class ManagedInstance {
  /** Whether it has to be stopped: a start hook has succeeded, or it has none. */
  started: boolean;
  /** For an instance that is built after the start: settles when its start hooks do. Shutdown waits for it. */
  starting: Promise<unknown> | undefined;
  /** The start hooks that have not had their turn. */
  readonly pending: Hook[] = [...START_HOOKS];

  readonly instance: Hooks;
  readonly service: Service;

  constructor(private readonly built: Built) {
    this.instance = built.instance;
    this.service = built.service;
    this.started = !START_HOOKS.some((hook) => this.has(hook));
  }

  has(hook: Hook): boolean {
    return this.built.has(hook);
  }

  /** Calls a hook, and gives its promise if it returns one. */
  invoke(hook: Hook, signal?: string): PromiseLike<unknown> | undefined {
    const takesSignal = hook === 'beforeApplicationShutdown' || hook === 'onApplicationShutdown';
    return this.built.call(hook, takesSignal ? [signal] : []);
  }

  /** Calls a hook, if it has that one, and waits. `hint` says what becomes of the others if it fails. */
  async call(hook: Hook, hint: string, signal?: string): Promise<Failure | undefined> {
    if (!this.has(hook)) return undefined;
    try {
      await runAsActivity(`${this.service.name}.${hook}()`, () => this.invoke(hook, signal));
      this.started = true;
      return undefined;
    } catch (error) {
      return this.failure(hook, error, hint);
    }
  }

  failure(hook: Hook, error: unknown, hint: string): Failure {
    const { name, binding, location } = this.service;
    const diagnostic = toDiagnostic({
      code: 'hook-failed',
      message: `${name}.${hook}()${binding.module ? ` in ${binding.module.name}` : ''} threw: ${summarise(error)}`,
      hints: [hint],
      fix: 'see `cause` for what was thrown, and where.',
      location,
    });
    return { diagnostic, error };
  }
}
