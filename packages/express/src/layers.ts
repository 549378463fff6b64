/**
 * Tracks the handlers that Tenon did not make. Each runs in the scope of its own request, holds that scope until its
 * promise settles, and fails the request with its error.
 *
 * Express has no hook for this. Its tracing channel is missing from version 4, cannot set the ambient scope, and is
 * slower. So the two methods through which a router's layers call their handlers are wrapped, as tracers do. They still
 * run, on a stand-in for the layer, and the layer itself stays as it was.
 */
import { isThenable } from '@tenon/core/request';
import type { Application, NextFunction, Request, Response } from 'express';
import { isError, toError } from './errors';
import { bindEventsOfApp } from './events';
import { exchangeOf, type ExpressExchange } from './exchange';

type Callback = (...args: never[]) => unknown;
type PlainHandler = (req: Request, res: Response, next: NextFunction, ...rest: unknown[]) => unknown;
type ErrorHandler = (error: unknown, req: Request, res: Response, next: NextFunction) => unknown;

interface Layer {
  readonly handle: Callback & Routing;
  readonly route?: Routing;
}

/** What Express 4 and 5 have in common of an app, a router and a route. */
export interface Routing {
  readonly stack?: readonly Layer[];
  readonly params?: Record<string, Callback[]>;
  readonly _router?: Routing;
  readonly router?: Routing;
  readonly lazyrouter?: unknown;
}

/** The methods of a layer on Express 5 and on Express 4, and where the request is among their arguments. */
const METHODS = { handleRequest: 0, handleError: 1, handle_request: 0, handle_error: 1 };

/** The handlers that need no wrapper: Tenon's own, and the wrappers themselves. */
const tracked = new WeakSet<Callback>();
const wrappedPrototypes = new WeakSet<object>();
const trackedApps = new WeakSet<Application>();
const standIns = new WeakMap<Layer, { readonly handle: Callback; readonly layer: Layer }>();

/** Marks a handler that enters and holds its scope by itself, so that it gets no wrapper. */
export function markTracked<F extends Callback>(handler: F): F {
  tracked.add(handler);
  return handler;
}

/** The router of an app. Anything else is given back. */
export function routerOf(routing: Routing): Routing {
  // On Express 4, reading `app.router` throws.
  return (routing.lazyrouter ? routing._router : routing.router) ?? routing;
}

/** Calls a handler with a `next` that notes errors. `catchesRejections` is true of Express 5, and false of Express 4. */
function callHandler(
  req: Request,
  next: NextFunction,
  catchesRejections: boolean,
  call: (next: NextFunction) => unknown,
): unknown {
  let hasPassedError = false;
  const pass = (signal?: unknown): void => {
    // The exchange is looked up now, since middleware for a time-out runs before the request has one, and fails it later.
    const exchange = exchangeOf(req);
    if (!exchange || !isError(signal)) return next(signal);
    hasPassedError = true;
    exchange.fail();
    next(signal);
  };

  const before = exchangeOf(req);
  let result: unknown;
  try {
    result = before ? before.enter(() => call(pass)) : call(pass);
  } catch (error) {
    if (isError(error)) exchangeOf(req)?.fail();
    throw error;
  }

  if (!isThenable(result)) return result;
  const exchange = before ?? exchangeOf(req);
  if (!exchange || exchange.hasEnded) return result;
  exchange.hold();
  result.then(
    () => exchange.release(),
    (error) => {
      if (isError(toError(error))) exchange.fail();
      exchange.release();
      // Express 4 ignores a rejection, and this callback keeps Node from reporting it as unhandled. So it goes to `next`.
      if (!catchesRejections && !hasPassedError) next(toError(error));
    },
  );
  return result;
}

function trackPlain(handler: PlainHandler, catchesRejections: boolean): PlainHandler {
  return (req, res, next, ...rest) =>
    callHandler(req, next, catchesRejections, (pass) => handler(req, res, pass, ...rest));
}

function resume(exchange: ExpressExchange | undefined, signal: unknown): void {
  if (exchange && !isError(signal) && !exchange.res.headersSent) exchange.recover();
}

function trackErrorHandler(handler: ErrorHandler, catchesRejections: boolean): ErrorHandler {
  return (error, req, res, next) => {
    const proceed = (signal?: unknown): void => {
      resume(exchangeOf(req), signal);
      next(signal);
    };
    return callHandler(req, proceed, catchesRejections, (pass) => handler(error, req, res, pass));
  };
}

/** The wrapper keeps the handler's `length`, by which Express knows an error handler, and its `name`, for tracers. */
function track(handler: Callback, catchesRejections: boolean, isErrorHandler = false): Callback {
  const wrapper = isErrorHandler
    ? trackErrorHandler(handler as ErrorHandler, catchesRejections)
    : trackPlain(handler as PlainHandler, catchesRejections);
  Object.defineProperties(wrapper, { length: { value: handler.length }, name: { value: handler.name } });
  return markTracked(wrapper);
}

function standInFor(layer: Layer, req: Request): Layer {
  const { handle } = layer;
  const known = standIns.get(layer);
  if (known?.handle === handle) return known.layer;

  // This is the layer's first call. Its app, or the router that it holds, may not be tracked yet.
  if (req.app) trackApp(req.app);
  trackRouter(handle);
  const needsNoWrapper = layer.route !== undefined || handle.stack !== undefined || tracked.has(handle);
  const standIn: Layer = needsNoWrapper
    ? layer
    : Object.create(layer, { handle: { value: track(handle, 'handleRequest' in layer, handle.length === 4) } });
  standIns.set(layer, { handle, layer: standIn });
  return standIn;
}

function wrapLayers(prototype: Record<string, Callback | undefined>): void {
  if (wrappedPrototypes.has(prototype)) return;
  wrappedPrototypes.add(prototype);
  for (const [name, position] of Object.entries(METHODS)) {
    const original = prototype[name];
    if (!original) continue;
    prototype[name] = function (this: Layer, ...args: never[]): unknown {
      const req: Request = args[position];
      // Some errors, such as a malformed path, come from the router itself and show only here.
      if (position === 1) exchangeOf(req)?.fail();
      return original.apply(standInFor(this, req), args);
    };
  }
}

/** Tracks the callbacks of a router's `param`, and the handlers of every router from the same copy of Express. */
export function trackRouter({ stack, params = {} }: Routing): void {
  const layer = Array.isArray(stack) ? (stack as readonly Layer[])[0] : undefined;
  if (typeof layer?.handle !== 'function') return;
  wrapLayers(Object.getPrototypeOf(layer));
  for (const callbacks of Object.values(params)) {
    for (const [index, callback] of callbacks.entries()) {
      if (!tracked.has(callback)) callbacks[index] = track(callback, 'handleRequest' in layer);
    }
  }
}

function trackApp(app: Application): void {
  bindEventsOfApp(app);
  trackRouter(routerOf(app as unknown as Routing));
}

/** An app may come from another copy of Express than the one that this package imports. */
export function trackAppOnce(app: Application | undefined): void {
  if (!app || trackedApps.has(app)) return;
  trackedApps.add(app);
  trackApp(app);
}
