/** How many of `(req, res, next)` a handler takes, which says whether it responds by itself. */

/** A function that passes on whatever it is given: `(...args) =>`, or one that reads `arguments`. */
const FORWARDS = /^[^(=]*\([^)]*\.\.\.|\barguments\b|\[native code\]/;

const ALL_PARAMETERS = 3;

/** Gives `undefined` for a wrapper whose `length` says nothing of the handler inside it. */
export function arityOf(handler: (...args: never) => unknown): number | undefined {
  if (handler.length >= ALL_PARAMETERS) return handler.length;
  return FORWARDS.test(Function.prototype.toString.call(handler)) ? undefined : handler.length;
}
