import { IncomingMessage } from 'node:http';
import type { Container, Scope } from '@tenon/core';
import { createError, kindOf, verifyExcept } from '@tenon/core/internal';
import type {
  Application,
  ErrorRequestHandler,
  NextFunction,
  Request,
  RequestHandler,
  Response,
  Router,
} from 'express';
import { noScope } from './errors';
import { Exchange, exchangeOf, type Mount } from './exchange';
import { isPromise, toError, trackErrors } from './handler';
import { checkRoutes, expectRoutes } from './inject';
import { toContainer, toSettings, type RequestScopeOptions } from './options';
import { followHandlers } from './tracing';

/** The middleware that `requestScope` returns. */
export interface RequestScopeMiddleware extends RequestHandler {
  /** Resolves once every request that came through has had its scope disposed. Close the server first. */
  drain(): Promise<void>;
  /**
   * Throws if the container cannot supply an `inject` handler of this app or router, or of a router within it. Use it
   * for routes that are made apart from the `requestScope` call, as in a module of their own.
   */
  verify(routes: Application | Router): void;
  /**
   * Error middleware that marks the request as failed, and passes the error on. Express 4 needs it, ahead of your own
   * error handlers, for Tenon to learn of errors in plain handlers.
   */
  readonly trackErrors: ErrorRequestHandler;
}

const verified = new WeakSet<Container>();

function verify(value: unknown, where: string): Container {
  if (verified.has(value as Container)) return value as Container;
  const container = toContainer(value, where);
  // The request's scope disposes its transients.
  verifyExcept(container, ['disposable-transient']);
  verified.add(container);
  return container;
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
  const settings = toSettings(options);
  verify(container, 'the first argument of requestScope()');
  followHandlers();
  const { choose } = settings;
  expectRoutes(choose ? undefined : container);

  let open = 0;
  const draining: (() => void)[] = [];
  const mount: Mount = {
    container,
    settings,
    leave() {
      if (--open === 0 && draining.length > 0) for (const resolve of draining.splice(0)) resolve();
    },
  };

  function refuse(error: unknown, next: NextFunction): void {
    mount.leave();
    next(toError(error));
  }

  function admit(req: Request, res: Response, next: NextFunction, chosen: unknown): void {
    let exchange: Exchange;
    try {
      exchange = Exchange.visit(req, res, mount, verify(chosen, 'what the option "container" gave'));
    } catch (error) {
      return refuse(error, next);
    }
    exchange.enter(next);
  }

  const middleware: RequestHandler = function requestScope(req, res, next) {
    open++;
    let chosen: Container | PromiseLike<Container>;
    try {
      chosen = choose ? choose(req) : container;
    } catch (error) {
      return refuse(error, next);
    }
    if (!isPromise(chosen)) return admit(req, res, next, chosen);
    chosen.then(
      (result) => admit(req, res, next, result),
      (error) => refuse(error, next),
    );
  };

  return Object.assign(middleware, {
    drain: () => new Promise<void>((resolve) => (open === 0 ? resolve() : draining.push(resolve))),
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
  const visit = exchange?.find(container);
  if (!visit) throw noScope(req as Request, exchange !== undefined);
  return visit.scope;
}
