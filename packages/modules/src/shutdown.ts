/** Calls the shutdown hooks of an app's instances, in the reverse of the order in which they started. */
import { TenonError, type Container } from '@tenon/core';
import { summarise, toDiagnostic } from '@tenon/core/internal';
import { STOP_HOOKS } from './hooks';
import { runAsActivity, type Failure, type ManagedInstance } from './managed-instance';

async function runCloseCallback(callback: () => unknown): Promise<Failure | undefined> {
  try {
    await runAsActivity('a beforeClose() callback', callback);
    return undefined;
  } catch (error) {
    const message = `a beforeClose() callback threw: ${summarise(error)}`;
    const fix = 'see `cause` for what was thrown, and where.';
    return { diagnostic: toDiagnostic({ code: 'hook-failed', message, fix }), error };
  }
}

/**
 * Calls `closeCallbacks` in turn, then the hooks of all that has started, and disposes the container with its children.
 * Every step runs, whatever fails.
 */
export async function shutDown(
  container: Container,
  startups: readonly { readonly instances: ManagedInstance[] }[],
  signal?: string,
  closeCallbacks: readonly (() => unknown)[] = [],
): Promise<void> {
  const failures: (Failure | undefined)[] = [];
  for (const callback of closeCallbacks) failures.push(await runCloseCallback(callback));
  // A shutdown hook can build a singleton, which then has to be stopped too.
  while (startups.some(({ instances }) => instances.length)) {
    const all = startups.flatMap(({ instances }) => instances.splice(0)).reverse();
    await Promise.all(all.flatMap(({ starting }) => starting ?? []));
    const running = all.filter(({ started }) => started);
    for (const hook of STOP_HOOKS)
      for (const each of running)
        failures.push(await each.call(hook, 'Every other hook and disposer has run.', signal));
  }

  const failed = failures.filter((failure) => failure !== undefined);
  const diagnostics = failed.map(({ diagnostic }) => diagnostic);
  const errors = failed.map(({ error }) => error);
  await container.dispose().catch((error: TenonError) => {
    diagnostics.push(...error.diagnostics);
    errors.push(...(error.errors ?? []));
  });
  if (diagnostics.length) throw new TenonError(diagnostics, { cause: errors[0], errors });
}
