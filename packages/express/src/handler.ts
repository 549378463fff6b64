/** Turns a function whose dependencies come from the request's scope into an Express handler. */
import { Stream } from 'node:stream';
import type { Container, Resolvable } from '@tenon/core';
import { checkDependency } from '@tenon/core/internal';
import type { ErrorRequestHandler, NextFunction, Request, RequestHandler, Response } from 'express';
import { noScope, returnedStream } from './errors';
import { exchangeOf, type Exchange } from './exchange';

/** What a handler needs from the container. */
export class Need<T> {
  readonly #async = new WeakMap<Container, boolean>();

  constructor(readonly dependency: Resolvable<T>) {}

  /** Throws if the container cannot supply it, and says whether it has to be awaited there. */
  check(container: Container): boolean {
    let async = this.#async.get(container);
    if (async === undefined) {
      async = checkDependency(container, this.dependency).async;
      this.#async.set(container, async);
    }
    return async;
  }
}

export type Action = (req: Request, res: Response, next: NextFunction) => unknown;

export interface Endpoint<T> {
  readonly need: Need<T>;
  /** Whose scope to use. By default, that of the innermost `requestScope`. */
  readonly container?: Container;
  /** The function to call. The service is its `this`. */
  actionOf(service: T): Action;
}

export function isPromise<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof (value as PromiseLike<T> | undefined)?.then === 'function';
}

/** Express takes `next(undefined)` as success. */
export function toError(thrown: unknown): unknown {
  return (
    thrown || new Error(`A handler failed with ${thrown === '' ? 'an empty string' : thrown} in place of an error.`)
  );
}

function isError(signal: unknown): boolean {
  return Boolean(signal) && signal !== 'route' && signal !== 'router';
}

export const trackErrors: ErrorRequestHandler = (error, req, _res, next) => {
  exchangeOf(req)?.fail();
  next(error);
};

function send(res: Response, value: unknown): void {
  if (value !== undefined) res.json(value);
  else res.status(res.statusCode === 200 ? 204 : res.statusCode).end();
}

async function completeAndSend(exchange: Exchange, value: unknown): Promise<void> {
  // A value that cannot be sent has to fail the request before the commit, and not after it.
  JSON.stringify(value, exchange.req.app.get('json replacer'));
  await exchange.complete();
  send(exchange.res, value);
}

/** Gives a promise only if something had to be awaited. */
function run(exchange: Exchange, action: Action, service: unknown, next: NextFunction): PromiseLike<void> | void {
  const { req, res } = exchange;
  let passedOn = false;
  const result = action.call(service, req, res, (signal?: unknown) => {
    passedOn = true;
    next(signal);
  });
  const respond = (value: unknown): PromiseLike<void> | void => {
    // A handler that takes `res` and returns nothing may respond later, as `res.sendFile` does.
    if (passedOn || res.headersSent || value === res || (value === undefined && action.length > 1)) return;
    if (value instanceof Stream || value instanceof ReadableStream) throw returnedStream(req);
    return exchange.isComplete ? send(res, value) : completeAndSend(exchange, value);
  };
  return isPromise(result) ? result.then(respond) : respond(result);
}

export function toHandler<T>({ need, container, actionOf }: Endpoint<T>): RequestHandler {
  return (req, _res, next) => {
    const exchange = exchangeOf(req);
    const visit = exchange?.find(container);
    if (!exchange || !visit) return next(noScope(req, exchange !== undefined));

    const forward = (signal?: unknown): void => {
      if (isError(signal)) exchange.fail();
      exchange.enter(() => next(signal));
    };
    const fail = (error: unknown): void => {
      exchange.release();
      forward(toError(error));
    };
    const call = (service: T): PromiseLike<void> | void => run(exchange, actionOf(service), service, forward);

    // Express passes what this throws to `next`.
    exchange.hold('run a handler');
    exchange.enter(() => {
      try {
        const { scope } = visit;
        const work = need.check(visit.container)
          ? scope.getAsync(need.dependency).then(call)
          : call(scope.get(need.dependency));
        if (work) work.then(() => exchange.release(), fail);
        else exchange.release();
      } catch (error) {
        fail(error);
      }
    });
  };
}
