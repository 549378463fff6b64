export type Timer = ReturnType<typeof setTimeout> | undefined;

/** A delay of `Infinity` never ends. */
export function after(delay: number, callback: () => void): Timer {
  return delay === Infinity ? undefined : setTimeout(callback, delay);
}

/** Calls back in the next turn of the event loop. Browsers and some edge runtimes have no `setImmediate`. */
export function nextTurn(callback: () => void): void {
  if (typeof setImmediate === 'function') setImmediate(callback);
  else setTimeout(callback);
}
