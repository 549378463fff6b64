import { TenonError, type Container } from '@tenon/core';

function asTenonError(error: unknown) {
  if (error instanceof TenonError) return error;
  throw error;
}

/** The TenonError that a function throws. */
export function thrown(fn: () => unknown): TenonError {
  try {
    fn();
  } catch (error) {
    return asTenonError(error);
  }
  throw new Error('Nothing was thrown');
}

/** The TenonError that a promise rejects with. */
export function rejected(promise: Promise<unknown>): Promise<TenonError> {
  return promise.then(() => Promise.reject(new Error('Nothing was thrown')), asTenonError);
}

/** The codes of a container's errors and warnings. */
export function faults(container: Container) {
  return container
    .diagnose()
    .filter(({ severity }) => severity !== 'info')
    .map(({ code }) => code);
}

/** The names along the first diagnostic's path. */
export function pathOf(error: TenonError) {
  return error.diagnostics[0].path.map(({ name }) => name);
}

/** A whole message for a snapshot, without the lines and columns that any edit of the test would move. */
export function messageOf(fn: () => unknown) {
  return thrown(fn).message.replace(/[\w/.-]*\/([\w.-]+\.ts):\d+(:\d+)?/g, '$1');
}

/** A promise that the test settles. */
export function gate<T = void>() {
  let open!: (value: T) => void;
  let fail!: (error: unknown) => void;
  const opened = new Promise<T>((resolve, reject) => ([open, fail] = [resolve, reject]));
  return { opened, open, fail };
}

export const tick = () => new Promise((resolve) => setImmediate(resolve));
