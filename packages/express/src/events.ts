/**
 * Makes a request's scope ambient in the listeners of `req` and `res`. Their events come from the connection, so body and
 * upload parsers would otherwise call `next` outside the scope.
 */
import { EventEmitter } from 'node:events';
import type { Application, Request, Response } from 'express';
import { exchangeOf } from './exchange';

type Emit = EventEmitter['emit'];

// This is not read from the request: Express gives each a hidden class of its own, which makes every look-up slow.
const { listenerCount } = EventEmitter.prototype;
const bound = new WeakSet<Emit>();

function bind(holder: EventEmitter, requestOf: (emitter: EventEmitter) => Request | undefined): void {
  if (bound.has(holder.emit)) return;
  const own = Object.hasOwn(holder, 'emit') ? holder.emit : undefined;
  function emit(this: EventEmitter, ...args: Parameters<Emit>): boolean {
    // An inherited method is looked up at each call, since a tracer may replace it later.
    const original: Emit = own ?? Object.getPrototypeOf(holder).emit;
    const req = listenerCount.call(this, args[0]) > 0 ? requestOf(this) : undefined;
    const exchange = req && exchangeOf(req);
    return exchange ? exchange.enter(() => original.apply(this, args)) : original.apply(this, args);
  }
  bound.add(emit);
  Object.defineProperty(holder, 'emit', { value: emit, writable: true, configurable: true });
}

function bindBoth(request: EventEmitter, response: EventEmitter): void {
  bind(request, (req) => req as Request);
  bind(response, (res) => (res as Response).req);
}

/** Binds the events of all of an app's requests, on its own prototypes. A closure for each request costs far more. */
export function bindEventsOfApp(app: Application): void {
  const { request, response } = app as { request?: EventEmitter; response?: EventEmitter };
  if (request && response) bindBoth(request, response);
}

/** Binds the events of a request, unless its prototypes do. Earlier middleware may have given it an `emit` of its own. */
export function bindEvents(req: Request, res: Response): void {
  if (bound.has(req.emit) && bound.has(res.emit)) return;
  if (req.app) bindEventsOfApp(req.app);
  bindBoth(req, res);
}
