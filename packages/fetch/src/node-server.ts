/**
 * Short cuts for `@hono/node-server`. Its `Request` and `Response` are light stand-ins, which turn into the real classes
 * when their `signal` or `body` is read. That costs several times as much as serving a small request. Each short cut
 * looks for what it needs, and otherwise the standard way is taken.
 */
import { NodeExchange, type Exchange, type NodeRequest, type NodeResponse } from '@tenon/core/request';

interface Bindings {
  readonly incoming?: NodeRequest;
  readonly outgoing?: NodeResponse;
}

export function isNodeServer(env: unknown): env is Required<Bindings> {
  const { incoming, outgoing } = Object(env) as Bindings;
  return Boolean(incoming?.socket) && typeof outgoing?.prependListener === 'function';
}

/** Aborts the exchange if the client of Node's response leaves. */
export function watchConnection({ incoming, outgoing }: Required<Bindings>, exchange: Exchange): void {
  NodeExchange.watch(incoming, outgoing, (sent) => sent || exchange.abort());
}

let cacheKey: symbol | undefined;

/** Whether a response is a stand-in whose body is text, bytes or nothing. Its cache is `[status, body, headers]`. */
export function isKnownWhole(response: Response): boolean {
  cacheKey ??= Object.getOwnPropertySymbols(response).find(({ description }) => description === 'cache');
  const cache = cacheKey && (response as unknown as Record<symbol, unknown>)[cacheKey];
  if (!Array.isArray(cache) || cache[0] !== response.status) return false;
  return cache[1] === null || typeof cache[1] === 'string' || cache[1] instanceof Uint8Array;
}
