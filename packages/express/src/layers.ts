/**
 * Follows the handlers that Tenon did not make. Each runs in the scope of its own request, holds that scope until its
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

/** Handlers that look after their own scope, and the prototypes that have been wrapped. */
const followed = new WeakSet<object>();
const apps = new WeakSet<Application>();
const standIns = new WeakMap<Layer, { readonly handle: Callback; readonly layer: Layer }>();

/** Marks a handler of Tenon's own, which needs no following. */
export function unfollowed<F extends Callback>(handler: F): F {
  followed.add(handler);
  return handler;
}

/** The router of an app. Anything else is given back. */
export function routerOf(routing: Routing): Routing {
  // On Express 4, reading `app.router` throws.
  return (routing.lazyrouter ? routing._router : routing.router) ?? routing;
}

/** Calls a handler with a `next` that notes errors. `forwards` says whether Express itself handles a rejection. */
function callHandler(
  req: Request,
  next: NextFunction,
  forwards: boolean,
  call: (next: NextFunction) => unknown,
): unknown {
  let hasPassedError = false;
  const pass = (signal?: unknown): void => {
    // The request may get its scope only after this handler, as it does behind a time-out.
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

  const exchange = isThenable(result) ? (before ?? exchangeOf(req)) : undefined;
  if (!exchange || exchange.hasEnded) return result;
  exchange.hold();
  (result as PromiseLike<unknown>).then(
    () => exchange.release(),
    (error) => {
      if (isError(toError(error))) exchange.fail();
      exchange.release();
      // This callback has taken the rejection from the process, so on Express 4 nobody else would hear of it.
      if (!forwards && !hasPassedError) next(toError(error));
    },
  );
  return result;
}

function followPlain(handler: PlainHandler, forwards: boolean): PlainHandler {
  return (req, res, next, ...rest) => callHandler(req, next, forwards, (pass) => handler(req, res, pass, ...rest));
}

function resume(exchange: ExpressExchange | undefined, signal: unknown): void {
  if (exchange && !isError(signal) && !exchange.res.headersSent) exchange.recover();
}

function followErrorHandler(handler: ErrorHandler, forwards: boolean): ErrorHandler {
  return (error, req, res, next) => {
    const proceed = (signal?: unknown): void => {
      resume(exchangeOf(req), signal);
      next(signal);
    };
    return callHandler(req, proceed, forwards, (pass) => handler(error, req, res, pass));
  };
}

/** Express chooses by a handler's length, and tracers report its name. */
function follow(handler: Callback, forwards: boolean, isErrorHandler = false): Callback {
  const wrapper = isErrorHandler
    ? followErrorHandler(handler as ErrorHandler, forwards)
    : followPlain(handler as PlainHandler, forwards);
  Object.defineProperties(wrapper, { length: { value: handler.length }, name: { value: handler.name } });
  return unfollowed(wrapper);
}

function standInFor(layer: Layer, req: Request): Layer {
  const { handle } = layer;
  const known = standIns.get(layer);
  if (known?.handle === handle) return known.layer;

  // The first call of a layer is the time to look around it, for an app or a router that has not been seen.
  if (req.app) followApp(req.app);
  followRouter(handle);
  const needsNone = layer.route !== undefined || handle.stack !== undefined || followed.has(handle);
  const standIn: Layer = needsNone
    ? layer
    : Object.create(layer, { handle: { value: follow(handle, 'handleRequest' in layer, handle.length === 4) } });
  standIns.set(layer, { handle, layer: standIn });
  return standIn;
}

function wrapLayers(prototype: Record<string, Callback | undefined>): void {
  if (followed.has(prototype)) return;
  followed.add(prototype);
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

/** Follows the callbacks of a router's `param`, and the handlers of every router from the same copy of Express. */
export function followRouter({ stack, params = {} }: Routing): void {
  const layer = Array.isArray(stack) ? (stack as readonly Layer[])[0] : undefined;
  if (typeof layer?.handle !== 'function') return;
  wrapLayers(Object.getPrototypeOf(layer));
  for (const callbacks of Object.values(params)) {
    for (const [index, callback] of callbacks.entries()) {
      if (!followed.has(callback)) callbacks[index] = follow(callback, 'handleRequest' in layer);
    }
  }
}

function followApp(app: Application): void {
  bindEventsOfApp(app);
  followRouter(routerOf(app as unknown as Routing));
}

/** An app may come from another copy of Express than the one that this package imports. */
export function followAppOnce(app: Application | undefined): void {
  if (!app || apps.has(app)) return;
  apps.add(app);
  followApp(app);
}
