/** Runs the `beforeSend` callbacks as a reply's last `onSend` hook, once its payload has been serialised. */
import { Readable } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { exchangeOf, type FastifyExchange } from './exchange';

type Done = (error?: Error) => void;

/** In the `config` of a route that has {@link commitBeforeSend} among its own hooks. */
export const HAS_OWN_HOOK = Symbol('tenon.hasOwnHook');

function isStream(payload: unknown): boolean {
  return typeof payload === 'object' && payload !== null && !ArrayBuffer.isView(payload);
}

/** Fastify tells no hook of a stream that fails half way, and does not end a stream's response if the client leaves. */
function watchStream(exchange: FastifyExchange, payload: unknown): void {
  const { res } = exchange;
  const { destroy } = res;
  res.destroy = (error) => {
    // `app.inject()` destroys every response once it has ended.
    if (res.writableEnded) return destroy.call(res, error);
    if (!exchange.isAbandoned) exchange.fail();
    exchange.abort();
    exchange.finish();
    return destroy.call(res, error);
  };
  if (!(payload instanceof Readable)) return;
  payload.once('close', () => {
    if (!exchange.isAbandoned) return;
    exchange.abort();
    exchange.finish();
  });
}

async function commit(exchange: FastifyExchange): Promise<void> {
  const { reply } = exchange;
  // The reply counts as sent during the wait. Otherwise Fastify would answer twice, or go on to the handler after a hook
  // has refused the request.
  Object.defineProperty(reply, 'sent', { value: true, configurable: true });
  try {
    await exchange.complete();
  } finally {
    Reflect.deleteProperty(reply, 'sent');
  }
}

export function commitBeforeSend(request: FastifyRequest, _reply: FastifyReply, payload: unknown, done: Done): void {
  const exchange = exchangeOf(request);
  if (!exchange) return done();
  if (isStream(payload)) watchStream(exchange, payload);
  if (exchange.hasFailed || exchange.isComplete) return done();
  const refuse = (error: unknown): void => {
    if (payload instanceof Readable) payload.destroy();
    done((error || new Error(`A beforeSend callback failed with ${error} in place of an error.`)) as Error);
  };
  commit(exchange)
    .then(() => done(), refuse)
    // Fastify catches what a later step of sending throws only if this hook is synchronous.
    .catch(done);
}

/** For the routes that have no hook of their own: the 404 handler, and those that came before the plugin. */
export function commitIfNoOwnHook(request: FastifyRequest, reply: FastifyReply, payload: unknown, done: Done): void {
  const hasWork = isStream(payload) || exchangeOf(request)?.isComplete === false;
  if (hasWork && !(HAS_OWN_HOOK in request.routeOptions.config)) commitBeforeSend(request, reply, payload, done);
  else done();
}

/** Fastify sends nothing for an async handler that returns nothing once its client has left. It has still succeeded. */
export async function finishUnanswered(exchange: FastifyExchange): Promise<void> {
  try {
    if (!exchange.hasFailed) await exchange.complete();
  } finally {
    exchange.abort();
    exchange.finish();
  }
}
