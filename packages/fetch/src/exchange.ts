import type { Container, Scope } from '@tenon/core';
import { Exchange, createError, isThenable, kindOf, type OpenScope } from '@tenon/core/request';
import { isNodeServer, watchConnection } from './node-server';

/** The exchange of each request. On Hono, the request's context is a key too. */
export const exchanges = new WeakMap<object, FetchExchange>();

/** The life of a request whose end shows only in its signal and in the body of its response. */
export class FetchExchange extends Exchange {
  /** Cuts off whatever is under way: first the wait for the handler, and then the body. */
  onCutOff: ((reason: Error) => void) | undefined;

  /** `env` is what the server passed beside the request. */
  constructor(
    readonly request: Request,
    env: unknown,
  ) {
    super();
    exchanges.set(request, this);
    if (isNodeServer(env)) watchConnection(env, this);
    else if (request.signal.aborted) this.abort();
    else request.signal.addEventListener('abort', () => this.abort(), { once: true });
  }

  get name(): string {
    return nameOf(this.request);
  }

  header(name: string): string | undefined {
    return this.request.headers.get(name) ?? undefined;
  }

  waitUntil(work: PromiseLike<unknown>): void {
    if (!isThenable(work)) {
      const message = `waitUntil() needs a promise, and got ${kindOf(work)}.`;
      throw createError('invalid-option', message, 'start the work, and pass its promise.');
    }
    this.hold('wait for more work');
    Promise.resolve(work)
      .catch((error) => this.report(error))
      .finally(() => this.release());
  }

  protected disconnect(reason: Error): void {
    this.onCutOff?.(reason);
  }
}

/** Leaves out the query, which may hold secrets. */
function nameOf(request: Request): string {
  return `${request.method} ${new URL(request.url).pathname}`;
}

export function isRequest(value: unknown): value is Request {
  // `instanceof` would not do, since servers have their own classes for a request.
  return typeof (value as Request | undefined)?.url === 'string' && 'signal' in (value as Request);
}

export function findScope(key: object, request: Request, container: Container | undefined, fix: string): OpenScope {
  const exchange = exchanges.get(key);
  const opened = exchange?.find(container);
  if (opened) return opened;
  const which = exchange?.find() ? ' for this container' : '';
  throw createError('no-active-scope', `${nameOf(request)} has no request scope${which}.`, fix);
}

/**
 * The scope of a request. Unlike the ambient scope, it cannot be lost in a callback. If the request has scopes of
 * several containers, it is the one that was opened last, or that of the container given.
 */
export function scopeOf(request: Request, container?: Container): Scope {
  if (!isRequest(request)) {
    throw createError('no-active-scope', `scopeOf() was given ${kindOf(request)}, not a request.`, 'pass the Request.');
  }
  const fix = 'wrap the handler in scopes.wrap(), and pass its request, not a copy.';
  return findScope(request, request, container, fix).scope;
}
