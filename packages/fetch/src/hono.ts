/** The request scope as middleware for Hono. */
import type { Container, Resolvable, Scope, ValuesOf } from '@tenon/core';
import { createError, kindOf, type OpenScope, type RequestOptions } from '@tenon/core/request';
import type { Context, MiddlewareHandler, Next } from 'hono';
import type { RequestContext } from './context';
import { FetchExchange, exchanges, findScope, isRequest } from './exchange';
import { isNodeServer } from './node-server';
import { serve, injectedHandler, createScopes, type WaitUntil } from './serve';

const MOUNT_FIRST = 'add app.use(scopes) before this route, where scopes is what requestScope(container) gave.';

/** The options of `requestScope`. */
export interface RequestScopeOptions extends RequestOptions<RequestContext> {
  /** Chooses the container for a request, such as a tenant's child container. Each is verified at its first request. */
  readonly container?: (c: Context) => Container | Promise<Container>;
  /**
   * Keeps the platform at work until a request's scope is disposed. By default it is that of `c.executionCtx`, if there is one.
   */
  readonly waitUntil?: (work: Promise<unknown>) => void;
}

/** The middleware that `requestScope` returns. */
export interface RequestScopeMiddleware extends MiddlewareHandler {
  /**
   * Makes a handler or middleware that has dependencies, and throws now if the container cannot supply them. For each
   * request, `factory` is called with them, and returns the handler.
   *
   * @tenonCall function
   */
  inject<A extends unknown[], C = Context, R = unknown>(
    factory: (...args: A) => (c: C, next: Next) => R,
  ): (c: C, next: Next) => Promise<Awaited<R>>;
  /**
   * The same with a list of dependencies, which needs no compiler.
   *
   * @tenonCall
   */
  inject<const D extends readonly Resolvable<unknown>[], C = Context, R = unknown>(
    factory: (...args: ValuesOf<D>) => (c: C, next: Next) => R,
    deps: D,
  ): (c: C, next: Next) => Promise<Awaited<R>>;
  /** Begins shutdown, and resolves once every request has had its scope disposed. Stop taking requests first. */
  drain(): Promise<void>;
}

function waitUntilOf(c: Context): WaitUntil | undefined {
  if (isNodeServer(c.env)) return undefined;
  try {
    const { executionCtx } = c;
    return typeof executionCtx.waitUntil === 'function' ? (work) => executionCtx.waitUntil(work) : undefined;
  } catch {
    // Hono's way to say that the platform has none is to throw.
    return undefined;
  }
}

/** Assigning alone would carry the headers of the old response, such as its cookies, over to the new one. */
function replaceResponse(c: Context, response: Response | undefined): void {
  c.res = undefined;
  if (response) c.res = response;
}

/**
 * Verifies the container, and gives middleware that opens a scope for each request. The scope is tagged `request`, is
 * ambient, and is disposed once the body of the response has ended.
 *
 * @example
 * const scopes = requestScope(container);
 * app.use(scopes);
 * app.get('/orders', scopes.inject((orders: OrderService) => async (c) => c.json(await orders.all())));
 */
export function requestScope(container: Container, options: RequestScopeOptions = {}): RequestScopeMiddleware {
  const scopes = createScopes(container, options);
  const { container: choose } = options;

  const middleware: MiddlewareHandler = async function requestScope(c, next) {
    const outer = exchanges.get(c);
    const exchange = outer ?? new FetchExchange(c.req.raw, c.env);
    const open = (): OpenScope | Promise<OpenScope> => scopes.open(exchange, choose && (() => choose(c)));
    if (outer) {
      await open();
      return exchange.run(next);
    }

    exchanges.set(c, exchange);
    let given: Response | undefined;
    async function respond(): Promise<Response | undefined> {
      await next();
      // Hono has given any error to its handler by now. A missing response becomes an error only later.
      if (c.error || !c.finalized) exchange.fail();
      given = c.finalized ? c.res : undefined;
      return given;
    }
    try {
      const response = await serve(exchange, open, options.waitUntil ?? waitUntilOf(c), respond);
      if (response !== given) replaceResponse(c, response);
    } catch (error) {
      if (given) replaceResponse(c, undefined);
      throw error;
    }
  };

  function inject(...args: unknown[]): (c: Context, next: Next) => Promise<unknown> {
    const handle = injectedHandler(args, container);
    return async (c, next) => {
      const opened = findScope(c, c.req.raw, container, MOUNT_FIRST);
      return exchanges.get(c)!.run(() => handle(opened, [c, next]));
    };
  }

  return Object.assign(middleware, { inject, drain: () => scopes.drain() }) as RequestScopeMiddleware;
}

/**
 * The scope of a request. Unlike the ambient scope, it cannot be lost in a callback. If the request has scopes of
 * several containers, it is the one that was opened last, or that of the container given.
 */
export function scopeOf(c: Context, container?: Container): Scope {
  if (isRequest(c?.req?.raw)) return findScope(c, c.req.raw, container, MOUNT_FIRST).scope;
  throw createError('no-active-scope', `scopeOf() was given ${kindOf(c)}, not Hono's context.`, 'pass c.');
}
