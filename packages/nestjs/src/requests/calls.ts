/** What the bridge knows of a request or a message, besides what its exchange does. */
import type { Exchange, WorkContext } from '@tenon/core/request';

/** The handlers that NestJS runs for one exchange. A GraphQL operation or an event can have several. */
export class Calls {
  /** How many have reached the guards. */
  started = 0;
  /** How many have passed the guards, and reached the interceptors. */
  admitted = 0;
  /** How many have ended with no error. */
  succeeded = 0;

  constructor(
    readonly exchange: Exchange,
    /** What NestJS injects as `REQUEST`: the platform's request, a GraphQL context, or a message's context. */
    public request: object,
  ) {}

  /** Whether a guard refused, or a controller could not be built. NestJS announces neither, so the counts have to tell. */
  get wasRefused(): boolean {
    return this.admitted === 0 || this.admitted < this.started;
  }
}

/** The calls of each exchange. For HTTP, Node's request is a key too. */
const known = new WeakMap<object, Calls>();

/** Gives the calls of an exchange, which all the bridges of an app share. */
export function track(exchange: Exchange, request: object, raw?: object): Calls {
  const calls = known.get(exchange) ?? new Calls(exchange, request);
  known.set(exchange, calls);
  if (raw) known.set(raw, calls);
  return calls;
}

export function callsOf(context: WorkContext): Calls | undefined {
  return known.get(context);
}

/** Takes the request of Express or Fastify, or a GraphQL context, which has that as its `req`. */
export function callsOfRequest(request: unknown): Calls | undefined {
  const { req = request } = Object(request) as { req?: unknown };
  const { raw = req } = Object(req) as { raw?: unknown };
  return known.get(request as object) ?? known.get(req as object) ?? known.get(raw as object);
}
