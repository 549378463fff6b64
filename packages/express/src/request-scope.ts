import { IncomingMessage } from 'node:http';
import type { Container, Scope } from '@tenon/core';
import {
  RequestScopes,
  createError,
  isThenable,
  kindOf,
  type OpenScope,
  type RequestOptions,
} from '@tenon/core/request';
import express, {
  type Application,
  type ErrorRequestHandler,
  type Request,
  type RequestHandler,
  type Router,
} from 'express';
import { RequestContext } from './context';
import { noScope, toError } from './errors';
import { bindEvents } from './events';
import { ExpressExchange, exchangeOf } from './exchange';
import { trackErrors } from './handler';
import { trackAppOnce, trackRouter, markTracked, type Routing } from './layers';
import { checkRoutes, expectRoutes } from './route-checks';

const ADAPTER = { name: 'requestScope()', context: RequestContext, callbacks: ['container'] };

/** The options of `requestScope`. */
export interface RequestScopeOptions extends RequestOptions<RequestContext> {
  /**
   * Chooses the container for a request, such as a tenant's child container. Each is verified at its first request.
   * An error goes to `next`.
   */
  readonly container?: (req: Request) => Container | Promise<Container>;
}

/** The middleware that `requestScope` returns. */
export interface RequestScopeMiddleware extends RequestHandler {
  /**
   * Begins shutdown, and resolves once every request that came through has had its scope disposed. Call `server.close()`
   * first, without waiting for it. The option `shutdown` limits the wait.
   */
  drain(): Promise<void>;
  /**
   * Throws if the container cannot supply an `inject` handler of this app or router, or of a router within it. Use it
   * for routes that are made apart from the `requestScope` call, as in a module of their own.
   */
  verify(routes: Application | Router): void;
  /**
   * Error middleware that marks the request as failed, and passes the error on. Tenon sees by itself the errors that go
   * through Express. This is for those that a framework on top of it answers without them.
   */
  readonly trackErrors: ErrorRequestHandler;
}

/**
 * Verifies the container, and gives middleware that opens a scope for each request. The scope is tagged `request`, is
 * ambient, and is disposed once the response is over and no handler is still running.
 *
 * @example
 * const scopes = requestScope(container);
 * app.use(scopes);
 * // On shutdown, after server.close():
 * await scopes.drain();
 */
export function requestScope(container: Container, options: RequestScopeOptions = {}): RequestScopeMiddleware {
  if (container instanceof IncomingMessage) {
    throw createError(
      'invalid-option',
      'requestScope was mounted without being called.',
      'app.use(requestScope(container))',
    );
  }
  const scopes = new RequestScopes<ExpressExchange>(container, options, ADAPTER);
  const { container: choose } = options;
  // A router with one layer is the only way to the prototype of Express's layers.
  trackRouter(express.Router().use(trackErrors) as unknown as Routing);
  expectRoutes(choose ? undefined : container);

  const middleware: RequestHandler = function requestScope(req, res, next) {
    trackAppOnce(req.app);
    bindEvents(req, res);
    const exchange = exchangeOf(req) ?? new ExpressExchange(req, res);
    const proceed = (opened: OpenScope): void => {
      exchange.mounted(opened);
      exchange.enter(next);
    };
    const refuse = (error: unknown): void => {
      exchange.fail();
      next(toError(error));
    };

    let opened: OpenScope | Promise<OpenScope>;
    try {
      opened = scopes.open(exchange, choose && (() => choose(req)));
    } catch (error) {
      return refuse(error);
    }
    if (isThenable(opened)) opened.then(proceed, refuse);
    else proceed(opened);
  };

  return Object.assign(markTracked(middleware), {
    drain: () => scopes.drain(),
    verify: (routes: Application | Router) => checkRoutes(routes, container),
    trackErrors,
  });
}

/**
 * The scope of a request. Unlike the ambient scope, it cannot be lost in a callback. If the request has scopes of
 * several containers, it is that of the innermost app, or of the container given.
 */
export function scopeOf(req: Pick<Request, 'method' | 'originalUrl'>, container?: Container): Scope {
  if (typeof req?.originalUrl !== 'string') {
    throw createError('no-active-scope', `scopeOf() was given ${kindOf(req)}, not a request.`, "pass Express's req.");
  }
  const exchange = exchangeOf(req as Request);
  const opened = exchange?.find(container);
  if (!opened) throw noScope(req as Request, exchange?.find() !== undefined);
  return opened.scope;
}
