/** The routes of a controller: where its decorators record them, and how they are read back. */
import type { ClassKey, SourceLocation } from '@tenon/core';
import type { NextFunction, Request, Response } from 'express';

// Node 20 lacks `Symbol.metadata`, without which standard decorators get no `metadata`.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));
const PREFIX = Symbol.for('tenon.express.prefix');
const ROUTES = Symbol.for('tenon.express.routes');

export type Verb = 'get' | 'post' | 'put' | 'patch' | 'delete' | 'head' | 'options' | 'all';

/** Any Express middleware, whatever types it gives to the request's parameters and body. */
export type Middleware = { handle(req: Request<object>, res: Response, next: NextFunction): unknown }['handle'];

/** What `@Controller` or the decorator of a route was given. */
export interface Place {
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

/** A class, or under standard decorators its `metadata` object. */
interface Holder {
  [PREFIX]?: Place;
  [ROUTES]?: Route[];
}

function own<K extends keyof Holder>(holder: Holder | undefined, key: K): Holder[K] {
  return holder && Object.hasOwn(holder, key) ? holder[key] : undefined;
}

export function setPrefix(cls: ClassKey<unknown>, prefix: Place): void {
  Object.defineProperty(cls, PREFIX, { value: prefix, configurable: true });
}

/** A subclass gets a list of its own, so that it adds nothing to its base's. */
export function addRoute(holder: object, route: Route): void {
  const routes = own(holder, ROUTES);
  if (routes) routes.push(route);
  else Object.defineProperty(holder, ROUTES, { value: [route] });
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
