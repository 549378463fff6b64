/** Starts an instance that is built after its app has started, before anyone gets it. */
import type { TenonError } from '@tenon/core';
import { createError } from '@tenon/core/internal';
import { START_HOOKS, type Hook } from './hooks';
import { failureToError, type ManagedInstance } from './managed-instance';

const HINT = 'It was built after the start. The next resolve builds another.';

function cannotWait({ service: { name, location } }: ManagedInstance, hook: Hook): TenonError {
  return createError(
    'async-required',
    `${name} is built after the start, and get() cannot wait for its ${hook}().`,
    `ask for it with resolve() or getAsync(); or let a provider inject ${name}, so that it is built at the start.`,
    location,
  );
}

export async function startAndWait(managed: ManagedInstance): Promise<void> {
  for (const hook of START_HOOKS) {
    const failure = await managed.call(hook, HINT);
    if (failure) throw failureToError(failure);
  }
}

export function startAtOnce(managed: ManagedInstance): void {
  const hooks = START_HOOKS.filter((hook) => managed.has(hook));
  // An async function is sure to be refused, so that is done before any hook has opened something.
  const certain = hooks.find((hook) => managed.instance[hook]?.constructor.name === 'AsyncFunction');
  if (certain) throw cannotWait(managed, certain);
  for (const hook of hooks) {
    let result: PromiseLike<unknown> | undefined;
    try {
      result = managed.invoke(hook);
    } catch (error) {
      throw failureToError(managed.failure(hook, error, HINT));
    }
    if (result) {
      // Nobody gets the instance, but it has to be stopped if its hook succeeds. If the hook rejects, that is not
      // reported, since the caller has had an error already.
      managed.starting = Promise.resolve(result).then(
        () => (managed.started = true),
        () => undefined,
      );
      throw cannotWait(managed, hook);
    }
    managed.started = true;
  }
}
