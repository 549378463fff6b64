/** Turns a function whose dependencies come from the request's scope into an Express handler. */
import { Stream } from 'node:stream';
import { TenonError, type Container } from '@tenon/core';
import { isThenable, type Injection } from '@tenon/core/request';
import type { ErrorRequestHandler, NextFunction, Request, RequestHandler, Response } from 'express';
import { arityOf } from './arity';
import { isError, noScope, returnedStream, toError } from './errors';
import { exchangeOf, type ExpressExchange } from './exchange';
import { unfollowed } from './layers';

export type Action = (req: Request, res: Response, next: NextFunction) => unknown;

export interface Endpoint<T> {
  readonly injection: Injection<T>;
  /** Whose scope to use. By default, that of the innermost `requestScope`. */
  readonly container?: Container;
  /** How many parameters the handler was written with, if the compiler could tell. */
  readonly arity?: number;
  /** The function to call. The service is its `this`. */
  actionOf(service: T): Action;
}

export const trackErrors: ErrorRequestHandler = (error, req, _res, next) => {
  exchangeOf(req)?.fail();
  next(error);
};

function send(res: Response, value: unknown): void {
  if (value !== undefined) res.json(value);
  else res.status(res.statusCode === 200 ? 204 : res.statusCode).end();
}

async function completeAndSend(exchange: ExpressExchange, value: unknown): Promise<void> {
  // A value that cannot be sent has to fail the request before the commit, and not after it.
  JSON.stringify(value, exchange.req.app.get('json replacer'));
  await exchange.complete();
  send(exchange.res, value);
}

/** `res.sendFile`, `res.download` and a pipe each listen for the end of the response that they are about to write. */
function countWriters(res: Response): number {
  const { __onFinished: waiting } = res as { __onFinished?: { queue?: unknown[] } };
  return res.listenerCount('finish') + (waiting?.queue?.length ?? 0);
}

/** Gives a promise only if something had to be awaited. */
function run(
  exchange: ExpressExchange,
  action: Action,
  service: unknown,
  writtenArity: number | undefined,
  next: NextFunction,
): PromiseLike<void> | void {
  const { req, res } = exchange;
  const arity = action.length > 1 ? action.length : arityOf(action);
  const writers = arity === undefined ? countWriters(res) : 0;
  let passedOn = false;
  const result = action.call(service, req, res, (signal?: unknown) => {
    passedOn = true;
    next(signal);
  });

  function answer(value: unknown): PromiseLike<void> | void {
    if (passedOn || res.headersSent || value === res) return;
    if (value instanceof Stream || value instanceof ReadableStream) throw returnedStream(req);
    return exchange.isComplete ? send(res, value) : completeAndSend(exchange, value);
  }

  function respond(value: unknown): PromiseLike<void> | void {
    if (value !== undefined || passedOn || res.headersSent) return answer(value);
    // A handler that takes `res` and returns nothing may respond later, as `res.sendFile` does.
    if (arity !== undefined) return arity > 1 ? undefined : answer(value);
    // A wrapper hides what the handler takes. The compiler may have seen that, and otherwise the response has to tell.
    if (writtenArity !== undefined && writtenArity > 1) return;
    return new Promise(setImmediate).then(() => (countWriters(res) > writers ? undefined : answer(value)));
  }

  return isThenable(result) ? result.then(respond) : respond(result);
}

export function toHandler<T>({ injection, container, arity, actionOf }: Endpoint<T>): RequestHandler {
  return unfollowed<RequestHandler>((req, res, next) => {
    const exchange = exchangeOf(req);
    const opened = exchange?.find(container);
    if (!exchange || !opened) return next(noScope(req, exchange?.find() !== undefined));

    const forward = (signal?: unknown): void => {
      if (isError(signal)) exchange.fail();
      exchange.enter(() => next(signal));
    };
    const fail = (error: unknown): void => {
      exchange.release();
      // A refused commit only echoes an error that has been answered. Express would cut the connection for it.
      const isEcho = res.writableEnded && error instanceof TenonError && error.code === 'request-failed';
      if (!isEcho) forward(toError(error));
    };

    // Express passes what this throws to `next`.
    exchange.hold();
    exchange.enter(() => {
      try {
        const work = injection.resolve(opened, (service) => run(exchange, actionOf(service), service, arity, forward));
        if (work) work.then(() => exchange.release(), fail);
        else exchange.release();
      } catch (error) {
        fail(error);
      }
    });
  });
}
