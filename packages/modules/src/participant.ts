/** One instance in the life cycle of an app: which hooks it has, and how one is called. */
import type { Diagnostic } from '@tenon/core';
import { Activity, dataOf, hasMember, identityOf, isClass, runOutside, summarise } from '@tenon/core/internal';
import { toDiagnostic, type Binding, type Service } from '@tenon/core/internal';
import { START_HOOKS, STOP_HOOKS, type Hook } from './hooks';

export const HOOKS: readonly Hook[] = [...START_HOOKS, ...STOP_HOOKS];

type Hooks = Partial<Record<Hook, (signal?: string) => unknown>>;

export interface Failure {
  readonly diagnostic: Diagnostic;
  readonly error: unknown;
}

/** Whether the class that a binding builds, or the class that is its key, has a hook. */
export function declares({ cls, key }: Binding, hook: Hook): boolean {
  const type = cls ?? identityOf(key);
  return isClass(type) && (hook in type.prototype || !!dataOf(type)?.members?.some(([name]) => name === hook));
}

/** Awaits users' code as a part of the work that is running, so that a loop through it is found. */
export async function follow(name: string, fn: () => unknown): Promise<unknown> {
  const [outer, activity] = [Activity.current, new Activity({ name })];
  outer?.waits.add(activity);
  try {
    return await activity.run(fn);
  } finally {
    outer?.waits.delete(activity);
  }
}

export class Participant {
  /** The first of its start hooks has succeeded. One that has none started when it was built. */
  started: boolean;
  /** Settles with a start hook that nobody could wait for, or that is running after the start. */
  starting: Promise<unknown> | undefined;
  /** The start hooks that have not had their turn. */
  readonly pending: Hook[] = [...START_HOOKS];

  constructor(
    readonly instance: Hooks,
    readonly service: Service,
  ) {
    this.started = !START_HOOKS.some((hook) => this.has(hook));
  }

  /** It never reads a name on the off chance, since a Proxy may throw at that, or answer every name. */
  has(hook: Hook): boolean {
    return hasMember(this.instance, hook) || declares(this.service.binding, hook);
  }

  /** Gives what the hook returns. */
  invoke(hook: Hook, signal?: string): unknown {
    const { instance } = this;
    const args = hook === 'beforeApplicationShutdown' || hook === 'onApplicationShutdown' ? [signal] : [];
    // The timers that a hook starts must not keep the scope of a request that loaded its module.
    return runOutside(() => {
      const method = instance[hook];
      return typeof method === 'function' ? Reflect.apply(method, instance, args) : undefined;
    });
  }

  /** Calls a hook, if it has that one, and waits. `hint` says what becomes of the others if it fails. */
  async call(hook: Hook, hint: string, signal?: string): Promise<Failure | undefined> {
    if (!this.has(hook)) return undefined;
    try {
      await follow(`${this.service.name}.${hook}()`, () => this.invoke(hook, signal));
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
