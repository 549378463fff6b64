import type { Container, Resolvable, ValuesOf } from '@tenon/core';
import { Injection, createError, kindOf, takeCall } from '@tenon/core/request';
import type { Application, NextFunction, Request, RequestHandler, Response, Router } from 'express';
import { toHandler, type Action } from './handler';
import { routerOf, type Routing } from './layers';

const INJECTION = Symbol.for('tenon.express.injection');

/** A route handler or middleware. What it returns, or resolves to, is sent as JSON. */
export type Handler = {
  // As a method, it admits a narrower request, such as `Request<{ id: string }>`.
  handle(req: Request, res: Response, next: NextFunction): unknown;
}['handle'];

/** The containers of the `requestScope` calls in this run of synchronous code. `undefined` stands for one chosen later. */
let candidates: (Container | undefined)[] = [];

/**
 * Express does not tell a handler where it is mounted. But routes that are written right after a `requestScope` call
 * are meant for it, so `inject` can check them at once.
 */
export function expectRoutes(container: Container | undefined): void {
  if (candidates.length === 0) queueMicrotask(() => (candidates = []));
  candidates.push(container);
}

function checkAgainstCandidates(injection: Injection<unknown>): void {
  const errors: unknown[] = [];
  for (const container of candidates) {
    try {
      if (container) injection.check(container);
      return;
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors.at(-1);
}

function checkRouting(routing: Routing & { readonly [INJECTION]?: Injection<unknown> }, container: Container): void {
  routing[INJECTION]?.check(container);
  const { stack = [] } = routerOf(routing);
  for (const layer of stack) checkRouting(layer.route ?? layer.handle, container);
}

/** Checks every `inject` handler of an app or a router, and of the routers in it. */
export function checkRoutes(routes: Application | Router, container: Container): void {
  if (typeof routes === 'function') return checkRouting(routes as unknown as Routing, container);
  throw createError(
    'invalid-registration',
    `verify() needs a function, and got ${kindOf(routes)}.`,
    'pass an app or a router.',
  );
}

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
