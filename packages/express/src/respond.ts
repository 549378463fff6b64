/** Decides whether a handler has responded by itself, and otherwise commits and sends what it returned. */
import { Stream } from 'node:stream';
import { isThenable } from '@tenon/core/request';
import type { NextFunction, Request, Response } from 'express';
import { arityOf } from './arity';
import { returnedStream } from './errors';
import type { ExpressExchange } from './exchange';

export type Action = (req: Request, res: Response, next: NextFunction) => unknown;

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

/** Calls a handler, and sends what it returns. It gives a promise only if something had to be awaited. */
export function callAndRespond(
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
    // A wrapper hides whether the handler takes `res`, but the compiler may have counted its parameters.
    if (writtenArity !== undefined && writtenArity > 1) return;
    // Otherwise the handler has a turn of the event loop to begin a response of its own.
    return new Promise(setImmediate).then(() => (countWriters(res) > writers ? undefined : answer(value)));
  }

  return isThenable(result) ? result.then(respond) : respond(result);
}
