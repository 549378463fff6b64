import type { Resolvable, ValuesOf } from '@tenon/core';
import { Injection, createError, kindOf, takeCall } from '@tenon/core/request';
import type { NextFunction, Request, RequestHandler, Response } from 'express';
import { toHandler } from './handler';
import type { Action } from './respond';
import { INJECTION, checkAgainstCandidates } from './route-checks';

/** A route handler or middleware. What it returns, or resolves to, is sent as JSON. */
export type Handler = {
  // As a method, it admits a narrower request, such as `Request<{ id: string }>`.
  handle(req: Request, res: Response, next: NextFunction): unknown;
}['handle'];

/**
 * Makes a route handler or middleware that has dependencies. For each request, `factory` is called with them, and
 * returns the handler.
 *
 * @example
 * app.get('/orders', inject((orders: OrderService) => () => orders.all()));
 *
 * @tenonCall function
 * @tenonArity
 */
export function inject<A extends unknown[]>(factory: (...args: A) => Handler): RequestHandler;
/**
 * The same with a list of dependencies, which needs no compiler.
 *
 * @tenonCall
 * @tenonArity
 */
export function inject<const D extends readonly Resolvable<unknown>[]>(
  factory: (...args: ValuesOf<D>) => Handler,
  deps: D,
): RequestHandler;
export function inject(...args: unknown[]): RequestHandler {
  const call = takeCall(args);
  const injection = Injection.ofFunction(args[0], args[1], 'inject()', call);
  checkAgainstCandidates(injection);

  const actionOf = (handler: unknown): Action => {
    if (typeof handler === 'function' && handler.length < 4) return handler as Action;
    const isErrorHandler = typeof handler === 'function';
    throw createError(
      'invalid-route',
      `the function given to inject() returned ${isErrorHandler ? 'an error handler' : kindOf(handler)}.`,
      isErrorHandler
        ? 'write a plain error handler, and take its services from scopeOf(req).'
        : 'return the handler, as in inject((orders: OrderService) => async (req, res) => ...).',
      call,
    );
  };
  return Object.assign(toHandler({ injection, arity: call?.arity, actionOf }), { [INJECTION]: injection });
}
