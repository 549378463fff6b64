/** Starts an instance that is built after its app has started, before anyone gets it. */
import { TenonError } from '@tenon/core';
import { createError } from '@tenon/core/internal';
import { START_HOOKS, type Hook } from './hooks';
import type { Failure, Participant } from './participant';

const HINT = 'It was built after the start. The next resolve builds another.';

const toError = ({ diagnostic, error }: Failure): TenonError => new TenonError([diagnostic], { cause: error });

function cannotWait({ service: { name, location } }: Participant, hook: Hook): TenonError {
  return createError(
    'async-required',
    `${name} is built after the start, and get() cannot wait for its ${hook}().`,
    `ask for it with resolve() or getAsync(); or let a provider inject ${name}, so that it is built at the start.`,
    location,
  );
}

export async function startAndWait(participant: Participant): Promise<void> {
  for (const hook of START_HOOKS) {
    const failure = await participant.call(hook, HINT);
    if (failure) throw toError(failure);
  }
}

export function startAtOnce(participant: Participant): void {
  const hooks = START_HOOKS.filter((hook) => participant.has(hook));
  // Where the refusal is certain, it comes before a hook has opened anything.
  const certain = hooks.find((hook) => participant.instance[hook]?.constructor.name === 'AsyncFunction');
  if (certain) throw cannotWait(participant, certain);
  for (const hook of hooks) {
    let result: PromiseLike<unknown> | undefined;
    try {
      result = participant.invoke(hook);
    } catch (error) {
      throw toError(participant.failure(hook, error, HINT));
    }
    if (result) {
      // Nobody gets the instance, but what its hook opens has to be stopped. The refusal stands for a rejection.
      participant.starting = Promise.resolve(result).then(
        () => (participant.started = true),
        () => undefined,
      );
      throw cannotWait(participant, hook);
    }
    participant.started = true;
  }
}
