import type { Container, Resolvable, ValuesOf } from '@tenon/core';
import { Injection, createError, kindOf, takeCall } from '@tenon/core/request';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { exchangeOf, openScopeOf } from './exchange';

/** Fastify infers `never` for the request and reply of a hook in a route's options. Its default types then apply. */
type Or<T, Otherwise> = [T] extends [never] ? Otherwise : T;

/** A route handler or a hook. Its request and reply have Fastify's own types, unless the function states others. */
export type Handler<Req, Rep, R> = (
  this: FastifyInstance,
  request: Or<Req, FastifyRequest>,
  reply: Or<Rep, FastifyReply>,
) => R;

export type Callback = (this: unknown, ...args: unknown[]) => unknown;

/** Checks an `inject` handler against a container, and gives the function that runs it with that container. */
type Binder = (container: Container) => Callback;

const BINDER = Symbol.for('tenon.fastify.binder');

export function binderOf(handler: Callback): Binder | undefined {
  return (handler as { [BINDER]?: Binder })[BINDER];
}

/**
 * Makes a route handler or a hook that has dependencies. For each request, `factory` is called with them, and returns
 * the handler. A hook gets no `done`: it is over when it returns or its promise settles.
 *
 * @example
 * app.get('/orders', inject((orders: OrderService) => () => orders.all()));
 *
 * @tenonCall function
 */
export function inject<A extends unknown[], Req = FastifyRequest, Rep = FastifyReply, R = unknown>(
  factory: (...args: A) => Handler<Req, Rep, R>,
): Handler<Req, Rep, Promise<Awaited<R>>>;
/**
 * The same with a list of dependencies, which needs no compiler.
 *
 * @tenonCall
 */
export function inject<
  const D extends readonly Resolvable<unknown>[],
  Req = FastifyRequest,
  Rep = FastifyReply,
  R = unknown,
>(factory: (...args: ValuesOf<D>) => Handler<Req, Rep, R>, deps: D): Handler<Req, Rep, Promise<Awaited<R>>>;
export function inject(...args: unknown[]): unknown {
  const call = takeCall(args);
  const injection = Injection.ofFunction(args[0], args[1], 'inject()', call);

  function toHandler(value: unknown): Callback {
    if (typeof value === 'function') return value as Callback;
    const fix = 'return the handler, as in inject((orders: OrderService) => async (request, reply) => ...).';
    throw createError('invalid-route', `the function given to inject() returned ${kindOf(value)}.`, fix, call);
  }

  function runWith(container: Container | undefined): Callback {
    return function (request, reply, ...rest) {
      const opened = openScopeOf(request as FastifyRequest, container);
      // Only a hook is given more arguments, and it has to return a promise if it does not call `done`.
      const isHook = rest.length > 0;
      const result = injection.resolve(opened, (handler) => {
        const value = toHandler(handler).call(this, request, reply);
        // A synchronous handler that returns nothing replies by itself. With an async dependency, Fastify gets a promise
        // and would send an empty reply, unless that promise gives the reply.
        return value === undefined && !isHook && injection.check(opened.container) ? reply : value;
      });
      return isHook ? Promise.resolve(result) : result;
    };
  }

  const runUnbound = runWith(undefined);
  let hasWarned = false;
  /** The plugin replaces this function wherever it sees it, so it runs only if it was added too early or wrapped. */
  function unbound(this: unknown, request: FastifyRequest, ...rest: unknown[]): unknown {
    const run = (): unknown => runUnbound.call(this, request, ...rest);
    const exchange = exchangeOf(request);
    if (!exchange) return run();
    if (!hasWarned) {
      hasWarned = true;
      const message = `an inject() handler of ${exchange.name} was not checked at start-up.`;
      const fix =
        'await app.register(requestScope, { container }) before you add routes and hooks. ' +
        'Put any wrapper inside inject(), and not around it.';
      exchange.report(createError('invalid-route', message, fix, call));
    }
    return exchange.track(run);
  }

  const binder: Binder = (container) => {
    injection.check(container);
    return runWith(container);
  };
  return Object.defineProperty(unbound, BINDER, { value: binder });
}
