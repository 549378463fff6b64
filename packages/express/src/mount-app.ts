import type { ClassKey, Container, Resolvable } from '@tenon/core';
import { Injection, createError, kindOf } from '@tenon/core/request';
import express, { type RequestHandler, type Router } from 'express';
import { routerFor } from './controllers';
import { exchangeOf } from './exchange';
import { isPromise } from './is-promise';
import { requestScope, type RequestScopeMiddleware, type RequestScopeOptions } from './request-scope';

/** A controller's class, which has the routes, and what to ask a request's scope for to get an instance. */
export interface ControllerEntry {
  readonly cls: ClassKey<unknown>;
  readonly dependency: Resolvable<unknown>;
}

/** What `mountApp` needs of an `App` from `@tenon/modules`. */
export interface MountableApp {
  readonly container: Container;
  readonly controllers: readonly ControllerEntry[];
  readonly closing?: AbortSignal;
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
    const message = `mountApp() needs an app, and got ${isPromise<unknown>(app) ? 'a promise' : kindOf(app)}.`;
    throw createError('invalid-option', message, 'pass the result of await createApp(AppModule).');
  }
  const { container, controllers } = app;
  const scopes = requestScope(container, options);
  const routes = routerFor(
    container,
    controllers.map(({ cls, dependency }) => ({ cls, injection: new Injection(dependency) })),
  );

  // A callback of the user's runs before ours, and may be waiting for a server that an open stream keeps from closing.
  const beginShutdown = (): void => void scopes.drain();
  app.closing?.addEventListener('abort', beginShutdown);

  let isClosing = false;
  app.beforeClose(() => {
    isClosing = true;
    return scopes.drain();
  });
  const gate: RequestHandler = (req, res, next) => {
    if (app.closing?.aborted) queueMicrotask(beginShutdown);
    // With a scope from an earlier mount, it is in flight already.
    if (!isClosing || exchangeOf(req)?.find(container)) return next();
    res.set('Connection', 'close');
    const fix = 'close the server first, in a beforeClose() callback.';
    next(Object.assign(createError('scope-disposed', 'a request came after close().', fix), { status: 503 }));
  };

  const { verify, trackErrors } = scopes;
  return Object.assign(express.Router({ mergeParams: true }).use(gate, scopes, routes), { verify, trackErrors });
}
