import type { ClassKey, Container, Resolvable } from '@tenon/core';
import { Injection, createError, isThenable, kindOf } from '@tenon/core/request';
import express, { type RequestHandler, type Router } from 'express';
import { routerFor } from './controllers';
import { exchangeOf } from './exchange';
import { requestScope, type RequestScopeMiddleware, type RequestScopeOptions } from './request-scope';

/** A controller of an app. */
export interface ControllerEntry {
  /** The class that has the routes. */
  readonly cls: ClassKey<unknown>;
  /** What to ask a request's scope for to get an instance. */
  readonly dependency: Resolvable<unknown>;
}

/** What `mountApp` needs of an `App` from `@tenon/modules`. */
export interface MountableApp {
  /** The container that opens the scope of each request. */
  readonly container: Container;
  /** The controllers to route to, in order. */
  readonly controllers: readonly ControllerEntry[];
  /** Aborts as soon as the app begins to close. */
  readonly closing?: AbortSignal;
  /** Adds work that the app awaits before its shutdown hooks. */
  beforeClose(callback: () => unknown): void;
}

/** The router that `mountApp` returns. */
export type AppRouter = Router & Pick<RequestScopeMiddleware, 'verify' | 'trackErrors'>;

/**
 * Gives a router with the request scope and the controllers of an app from `@tenon/modules`. The app's `close()` waits
 * for the requests that have entered it, as long as the option `shutdown` allows. Later ones go to `next` as an error with
 * the status 503.
 *
 * @example
 * const app = await createApp(AppModule);
 * server.use(mountApp(app));
 */
export function mountApp(app: MountableApp, options?: RequestScopeOptions): AppRouter {
  if (typeof app?.beforeClose !== 'function') {
    const message = `mountApp() needs an app, and got ${isThenable(app) ? 'a promise' : kindOf(app)}.`;
    throw createError('invalid-option', message, 'pass the result of await createApp(AppModule).');
  }
  const { container, controllers } = app;
  const scopes = requestScope(container, options);
  const routes = routerFor(
    container,
    controllers.map(({ cls, dependency }) => ({ cls, injection: new Injection(dependency) })),
  );

  // Shutdown cannot wait for the `beforeClose` callback below. The user's callbacks run first, and one may await
  // `server.close()`, which an open stream blocks until it is told of the shutdown.
  const beginShutdown = (): void => void scopes.drain();
  app.closing?.addEventListener('abort', beginShutdown);

  let isClosing = false;
  app.beforeClose(() => {
    isClosing = true;
    return scopes.drain();
  });
  const gate: RequestHandler = (req, res, next) => {
    if (app.closing?.aborted) queueMicrotask(beginShutdown);
    // A request that has a scope from an earlier mount is in flight already, and may finish.
    if (!isClosing || exchangeOf(req)?.find(container)) return next();
    res.set('Connection', 'close');
    const fix = 'close the server first, in a beforeClose() callback.';
    next(Object.assign(createError('scope-disposed', 'a request came after close().', fix), { status: 503 }));
  };

  const { verify, trackErrors } = scopes;
  return Object.assign(express.Router({ mergeParams: true }).use(gate, scopes, routes), { verify, trackErrors });
}
