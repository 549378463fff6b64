/** The decorators that declare routes. Each works as a legacy and as a standard decorator. */
import type { ClassKey } from '@tenon/core';
import { createError, kindOf, markController, takeCall } from '@tenon/core/request';
import { nestLeftoversOn, type Leftovers } from './nest-leftovers';
import { addRoute, routesOf, setPrefix, type Middleware, type Place, type Verb } from './routes';

/** `@tenon/modules` calls the static method of this name as it reads a controller, and so `tenon check` does too. */
const LEFTOVERS = Symbol.for('tenon.controller.leftovers');

/** What `@Controller` returns. */
export type ControllerDecorator = (cls: ClassKey<unknown>, context?: { readonly kind: 'class' }) => void;

/** What `@Get` and its like return. */
export type RouteDecorator = (
  target: object,
  context: string | symbol | { readonly kind: 'method'; readonly static: false; readonly private: false },
  descriptor?: PropertyDescriptor,
) => void;

function isContext(value: unknown): value is DecoratorContext {
  return typeof value === 'object' && value !== null && 'kind' in value;
}

function toPlace(decorator: string, args: unknown[]): Place {
  const location = takeCall(args);
  const [path = '', ...middleware] = args;
  if (typeof path !== 'string') {
    const uncalled = typeof path === 'function' ? args.length === 1 || isContext(args[1]) : args.length === 3;
    const problem = uncalled ? 'is not called with a path' : `needs a path, and got ${kindOf(path)}`;
    throw createError('invalid-decorator', `@${decorator} ${problem}.`, `write @${decorator}('/path').`, location);
  }
  const wrong = middleware.findIndex((each) => typeof each !== 'function');
  if (wrong < 0) return { path, middleware: middleware as Middleware[], location, arity: location?.arity };
  throw createError(
    'invalid-decorator',
    `argument ${wrong + 2} of @${decorator}('${path}') is ${kindOf(middleware[wrong])}, not middleware.`,
    'pass a function (req, res, next). If it is undefined, look for an import cycle.',
    location,
  );
}

/** Whether a route's decorator is on a method that can be called on an instance. */
function isOnInstanceMethod(target: object, context?: DecoratorContext, descriptor?: PropertyDescriptor): boolean {
  if (context) return context.kind === 'method' && !context.static && !context.private;
  return typeof target !== 'function' && typeof descriptor?.value === 'function';
}

function route(verb: Verb, args: unknown[]): RouteDecorator {
  const name = verb[0].toUpperCase() + verb.slice(1);
  const place = toPlace(name, args);
  return (target, second, descriptor) => {
    const context = isContext(second) ? (second as DecoratorContext) : undefined;
    const member = context?.name ?? (second as string | symbol | undefined);
    if (!isOnInstanceMethod(target, context, descriptor) || member === undefined) {
      const message = `@${name} is on ${String(member ?? 'a class')}, which is not an instance method that it can call.`;
      const fix = 'move it to a method that is neither static nor #private.';
      throw createError('invalid-decorator', message, fix, place.location);
    }
    const holder = context ? context.metadata : target.constructor;
    if (!holder) {
      const message = `@${name} got no decorator metadata for ${String(member)}.`;
      throw createError('invalid-decorator', message, 'compile with TypeScript 5.2 or later.', place.location);
    }
    addRoute(holder, { ...place, verb, member });
  };
}

function leftovers(this: ClassKey<unknown>): Leftovers | undefined {
  return nestLeftoversOn(this, routesOf(this)!);
}

/**
 * Marks a class whose methods handle routes under `path`. The middleware runs before each of them.
 * `discover()` finds it.
 *
 * @example
 * @Controller('/orders', requireUser)
 * class OrdersController {
 *   constructor(private readonly orders: OrderService) {}
 *
 *   @Get('/:id')
 *   find(req: Request<{ id: string }>) {
 *     return this.orders.find(req.params.id);
 *   }
 * }
 *
 * @tenonCall
 * @tenonMark
 */
export function Controller(path?: string, ...middleware: Middleware[]): ControllerDecorator;
export function Controller(...args: unknown[]): ControllerDecorator {
  const place = toPlace('Controller', args);
  return (cls, context) => {
    if (context === undefined ? typeof cls === 'function' : context.kind === 'class') {
      setPrefix(cls, place);
      Object.defineProperty(cls, LEFTOVERS, { value: leftovers, configurable: true });
      markController(cls, context);
      return;
    }
    throw createError('invalid-decorator', '@Controller is not on a class.', 'move it to the class.', place.location);
  };
}

/**
 * Routes `GET` requests for `path` through the middleware to this method.
 *
 * @tenonCall
 * @tenonArity
 */
export function Get(path?: string, ...middleware: Middleware[]): RouteDecorator;
export function Get(...args: unknown[]): RouteDecorator {
  return route('get', args);
}

/**
 * Routes `POST` requests for `path` through the middleware to this method.
 *
 * @tenonCall
 * @tenonArity
 */
export function Post(path?: string, ...middleware: Middleware[]): RouteDecorator;
export function Post(...args: unknown[]): RouteDecorator {
  return route('post', args);
}

/**
 * Routes `PUT` requests for `path` through the middleware to this method.
 *
 * @tenonCall
 * @tenonArity
 */
export function Put(path?: string, ...middleware: Middleware[]): RouteDecorator;
export function Put(...args: unknown[]): RouteDecorator {
  return route('put', args);
}

/**
 * Routes `PATCH` requests for `path` through the middleware to this method.
 *
 * @tenonCall
 * @tenonArity
 */
export function Patch(path?: string, ...middleware: Middleware[]): RouteDecorator;
export function Patch(...args: unknown[]): RouteDecorator {
  return route('patch', args);
}

/**
 * Routes `DELETE` requests for `path` through the middleware to this method.
 *
 * @tenonCall
 * @tenonArity
 */
export function Delete(path?: string, ...middleware: Middleware[]): RouteDecorator;
export function Delete(...args: unknown[]): RouteDecorator {
  return route('delete', args);
}

/**
 * Routes `HEAD` requests for `path` through the middleware to this method.
 *
 * @tenonCall
 * @tenonArity
 */
export function Head(path?: string, ...middleware: Middleware[]): RouteDecorator;
export function Head(...args: unknown[]): RouteDecorator {
  return route('head', args);
}

/**
 * Routes `OPTIONS` requests for `path` through the middleware to this method.
 *
 * @tenonCall
 * @tenonArity
 */
export function Options(path?: string, ...middleware: Middleware[]): RouteDecorator;
export function Options(...args: unknown[]): RouteDecorator {
  return route('options', args);
}

/**
 * Routes requests with any method for `path` through the middleware to this method.
 *
 * @tenonCall
 * @tenonArity
 */
export function All(path?: string, ...middleware: Middleware[]): RouteDecorator;
export function All(...args: unknown[]): RouteDecorator {
  return route('all', args);
}
