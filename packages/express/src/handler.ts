/** Turns a function whose dependencies come from the request's scope into an Express handler. */
import { TenonError, type Container } from '@tenon/core';
import type { Injection } from '@tenon/core/request';
import type { ErrorRequestHandler, RequestHandler } from 'express';
import { isError, noScope, toError } from './errors';
import { exchangeOf } from './exchange';
import { markTracked } from './layers';
import { callAndRespond, type Action } from './respond';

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

export function toHandler<T>({ injection, container, arity, actionOf }: Endpoint<T>): RequestHandler {
  return markTracked<RequestHandler>((req, res, next) => {
    const exchange = exchangeOf(req);
    const opened = exchange?.find(container);
    if (!exchange || !opened) return next(noScope(req, exchange?.find() !== undefined));

    const forward = (signal?: unknown): void => {
      if (isError(signal)) exchange.fail();
      exchange.enter(() => next(signal));
    };
    const fail = (error: unknown): void => {
      exchange.release();
      // `request-failed` follows an earlier error. If that has been answered, a second would make Express cut the connection.
      const isAnswered = res.writableEnded && error instanceof TenonError && error.code === 'request-failed';
      if (!isAnswered) forward(toError(error));
    };

    // This throws if the scope has ended, and Express passes that error to `next`.
    exchange.hold();
    exchange.enter(() => {
      try {
        const work = injection.resolve(opened, (service) =>
          callAndRespond(exchange, actionOf(service), service, arity, forward),
        );
        if (work) work.then(() => exchange.release(), fail);
        else exchange.release();
      } catch (error) {
        fail(error);
      }
    });
  });
}
