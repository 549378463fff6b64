/** The decorators that declare routes, under both legacy and standard decorators, and the reading of what they record. */
import type { ClassKey, SourceLocation } from '@tenon/core';
import { createError, kindOf, markController, takeCall } from '@tenon/core/request';
import type { NextFunction, Request, Response } from 'express';
import { nestLeftoversOn, type Leftovers } from './nest-leftovers';

// Node 20 lacks it, and standard decorators get no `metadata` without it.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));
const PREFIX = Symbol.for('tenon.express.prefix');
const ROUTES = Symbol.for('tenon.express.routes');
/** `@tenon/modules` calls the static method of this name as it reads a controller, and so `tenon check` does too. */
const LEFTOVERS = Symbol.for('tenon.controller.leftovers');

type Verb = 'get' | 'post' | 'put' | 'patch' | 'delete' | 'head' | 'options' | 'all';

/** Any Express middleware, whatever types it gives to the request's parameters and body. */
export type Middleware = { handle(req: Request<object>, res: Response, next: NextFunction): unknown }['handle'];

/** What `@Controller` returns. */
export type ControllerDecorator = (cls: ClassKey<unknown>, context?: { readonly kind: 'class' }) => void;

/** What `@Get` and its like return. */
export type RouteDecorator = (
  target: object,
  context: string | symbol | { readonly kind: 'method'; readonly static: false; readonly private: false },
  descriptor?: PropertyDescriptor,
) => void;

interface Place {
  readonly path: string;
  readonly middleware: readonly Middleware[];
  readonly location?: SourceLocation;
  /** How many parameters the method was written with. A decorator may have wrapped it since. */
  readonly arity?: number;
}

export interface Route extends Place {
  readonly verb: Verb;
  readonly member: string | symbol;
}

type Members = Record<string | symbol, unknown>;

interface Holder {
  [PREFIX]?: Place;
  [ROUTES]?: Route[];
}

function own<K extends keyof Holder>(holder: Holder | undefined, key: K): Holder[K] {
  return holder && Object.hasOwn(holder, key) ? holder[key] : undefined;
}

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

function route(verb: Verb, args: unknown[]): RouteDecorator {
  const name = verb[0].toUpperCase() + verb.slice(1);
  const place = toPlace(name, args);
  return (target, second, descriptor) => {
    const context = isContext(second) ? (second as ClassMethodDecoratorContext) : undefined;
    const member = context?.name ?? (second as string | symbol | undefined);
    const fits = context
      ? context.kind === 'method' && !context.static && !context.private
      : typeof target !== 'function' && typeof descriptor?.value === 'function';
    if (!fits || member === undefined) {
      const message = `@${name} is on ${String(member ?? 'a class')}, which is not an instance method that it can call.`;
      const fix = 'move it to a method that is neither static nor #private.';
      throw createError('invalid-decorator', message, fix, place.location);
    }
    const holder = (context ? context.metadata : target.constructor) as Holder | undefined;
    if (!holder) {
      const message = `@${name} got no decorator metadata for ${String(member)}.`;
      throw createError('invalid-decorator', message, 'compile with TypeScript 5.2 or later.', place.location);
    }
    if (!own(holder, ROUTES)) Object.defineProperty(holder, ROUTES, { value: [] });
    holder[ROUTES]!.push({ ...place, verb, member });
  };
}

function join(prefix: string, path: string): string {
  // Express 5 writes an optional part as `{/:id}`, which brings its own slash.
  const parts = [prefix, path].map((part) => part.replace(/^\/|\/$/g, '')).filter(Boolean);
  return parts.map((part) => (part.startsWith('{/') ? part : `/${part}`)).join('') || '/';
}

/**
 * The routes of a controller with their full paths and middleware: its own as written, then those it inherits.
 * Gives `undefined` for a class that is no controller.
 */
export function routesOf(cls: ClassKey<unknown>): Route[] | undefined {
  const prefix = (cls as Holder)[PREFIX];
  if (!prefix) return undefined;
  const routes: Route[] = [];
  for (let owner = cls; owner; owner = Object.getPrototypeOf(owner)) {
    const metadata = Object.getOwnPropertyDescriptor(owner, METADATA)?.value;
    const declared = own(owner as Holder, ROUTES) ?? own(metadata, ROUTES) ?? [];
    for (const each of declared.filter(({ member }) => !routes.some((override) => override.member === member))) {
      const isOverridden = (cls.prototype as Members)[each.member] !== (owner.prototype as Members)[each.member];
      routes.push(isOverridden ? { ...each, arity: undefined } : each);
    }
  }
  return routes.map((each) => ({
    ...each,
    path: join(prefix.path, each.path),
    middleware: [...prefix.middleware, ...each.middleware],
  }));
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
      Object.defineProperty(cls, PREFIX, { value: place, configurable: true });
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
