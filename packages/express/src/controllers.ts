import type { ClassKey, Container, Constructor, SourceLocation } from '@tenon/core';
import { Injection, createError, foundControllers, kindOf, takeCall } from '@tenon/core/request';
import express, { type RequestHandler, type Router } from 'express';
import { arityOf } from './arity';
import { toHandler, trackErrors } from './handler';
import { nestLeftoversOn } from './nest-leftovers';
import type { Action } from './respond';
import { routesOf, type Route } from './routes';

/** A controller's class, which has the routes, and the way to an instance. */
export interface RoutedController {
  readonly cls: ClassKey<unknown>;
  readonly injection: Injection<unknown>;
}

type Instance = Record<string | symbol, Action>;

function routesOrThrow(cls: ClassKey<unknown>, at: SourceLocation | undefined): Route[] {
  const routes = routesOf(cls);
  const leftovers = routes && nestLeftoversOn(cls, routes);
  if (leftovers) throw createError('invalid-route', `${cls.name} ${leftovers.problem}.`, leftovers.fix, at);
  if (routes?.length) return routes;
  const [problem, fix] = routes
    ? ['has no routes', "mark a method with @Get('/path') or the like."]
    : ['is not a controller', "mark the class with @Controller('/path') from @tenon/express."];
  throw createError('invalid-route', `${cls.name} ${problem}.`, fix, at);
}

/** Checks the controllers against the container, and routes requests to them. */
export function routerFor(container: Container, entries: readonly RoutedController[], at?: SourceLocation): Router {
  const router = express.Router({ mergeParams: true });
  /** For each route, the name of the method that answers all of its requests. */
  const answered = new Map<string, string>();

  for (const { cls, injection } of entries) {
    const routes = routesOrThrow(cls, at);
    injection.check(container);

    for (const { verb, path, member, middleware, arity, location = at } of routes) {
      const name = `${cls.name}.${String(member)}`;
      const route = `${verb.toUpperCase()} ${path}`;
      const rival = answered.get(route) ?? answered.get(`ALL ${path}`);
      if (rival) {
        const message = `${name} would never run, because ${rival} already answers ${route}.`;
        throw createError('invalid-route', message, 'change one of the paths, or list the controller once.', location);
      }
      // Middleware, and a method that takes `next`, can pass a request on to a later route.
      const parameters = arityOf((cls.prototype as Instance)[member]) ?? arity;
      const mayTakeNext = parameters === undefined || parameters > 2;
      if (middleware.length === 0 && !mayTakeNext) answered.set(route, name);

      const handler = toHandler({
        injection,
        container,
        arity,
        actionOf: (instance) => (instance as Instance)[member],
      });
      try {
        router[verb](path, ...(middleware as RequestHandler[]), handler);
      } catch (error) {
        const message = `Express refuses the path of ${name}: ${(error as Error).message}`;
        throw createError('invalid-route', message, 'use the path syntax of your version of Express.', location);
      }
    }
  }
  return router.use(trackErrors);
}

function foundIn(container: Container, at: SourceLocation | undefined): RoutedController[] {
  const found = foundControllers(container);
  if (found.length) return found.map(({ cls, dependency }) => ({ cls, injection: new Injection(dependency) }));
  const fix =
    'call container.discover() first, and check its paths and profiles; or list the classes: controllers(container, [A, B]).';
  throw createError('invalid-route', 'controllers() has no list, and the container has found no controller.', fix, at);
}

/**
 * Gives a router for the routes of these `@Controller` classes, and throws if the container cannot build one of them.
 * With no list, they are those that `container.discover()` found. Mount it after `requestScope(container)`.
 *
 * A controller needs no registration. Without one it has the lifetime that it states, or else the longest that is safe.
 *
 * @tenonCall
 */
export function controllers(container: Container, classes?: readonly ClassKey<unknown>[]): Router;
export function controllers(...args: unknown[]): Router {
  const call = takeCall(args);
  const [container, classes] = args as [Container, unknown];
  if (typeof container?.createScope !== 'function') {
    const message = `the first argument of controllers() is ${kindOf(container)}, not a container.`;
    throw createError('invalid-option', message, 'give a Container, or a child of one.', call);
  }
  if (args.length < 2) return routerFor(container, foundIn(container, call), call);
  if (!Array.isArray(classes)) {
    const message = `the second argument of controllers() is ${kindOf(classes)}.`;
    throw createError('invalid-route', message, 'pass an array of classes.', call);
  }
  const entries = Array.from(classes, (cls: Constructor<unknown> & ClassKey<unknown>, index) => {
    const unregistered = Injection.ofClass(cls, `entry ${index + 1} of controllers()`, call);
    return { cls, injection: container.has(cls) ? new Injection(cls) : unregistered };
  });
  return routerFor(container, entries, call);
}
