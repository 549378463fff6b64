import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Container, Scope } from '@tenon/core';
import { NodeExchange, createError, isThenable, kindOf, type OpenScope } from '@tenon/core/request';
import type { FastifyReply, FastifyRequest } from 'fastify';

export const EXCHANGE = Symbol.for('tenon.fastify.exchange');

type Carrier = FastifyRequest & { [EXCHANGE]?: FastifyExchange | null };

export function exchangeOf(request: FastifyRequest): FastifyExchange | undefined {
  return (request as Carrier)[EXCHANGE] ?? undefined;
}

/** What Fastify adds to the life of a request: a reply that can be awaited, and that may then never settle. */
export class FastifyExchange extends NodeExchange<IncomingMessage, ServerResponse> {
  /** How many handlers and hooks hold the scope through {@link track}, and are not waiting for the reply. */
  #working = 0;
  /** A synchronous handler has returned the reply, so the next to wait for it is Fastify itself. */
  #isReplyReturned = false;

  constructor(
    readonly request: FastifyRequest,
    readonly reply: FastifyReply,
  ) {
    super(request.raw, reply.raw);
    (request as Carrier)[EXCHANGE] = this;
    this.bindEvents();
    const { then } = reply;
    reply.then = (fulfilled, rejected) => this.#awaitReply(then, fulfilled, rejected);
  }

  /** Whether nobody is left to answer. */
  get isAbandoned(): boolean {
    return this.isDisconnected();
  }

  /** Calls a handler or a hook in the request's scope, and holds the scope until its promise settles. */
  track(handler: () => unknown): unknown {
    this.#startWork();
    let result: unknown;
    try {
      result = this.enter(() => {
        const returned = handler();
        // A lazy thenable, such as a query builder, starts its work in the scope that awaits it.
        return returned !== this.reply && isThenable(returned) ? Promise.resolve(returned) : returned;
      });
    } catch (error) {
      this.#stopWork(true);
      throw error;
    }
    if (result === this.reply) this.#isReplyReturned = true;
    if (result !== this.reply && isThenable(result)) {
      result.then(
        () => this.#stopWork(false),
        () => this.#stopWork(true),
      );
    } else {
      this.#stopWork(false);
    }
    return result;
  }

  /** `#working` goes below zero if untracked code waits for the reply. Only counts above zero stand for a hold. */
  #startWork(): void {
    if (++this.#working > 0) this.hold();
  }

  #stopWork(hasFailed: boolean): void {
    if (hasFailed) this.fail();
    if (this.#working-- > 0) this.release();
  }

  /**
   * An async handler that ends in `return reply` waits for the response, and for ever if the client leaves first. So a
   * handler does not hold the scope while it waits for that. The response holds it.
   */
  #awaitReply(then: FastifyReply['then'], fulfilled: () => void, rejected: (error: Error) => void): void {
    const isHandler = this.#working > 0 && !this.#isReplyReturned;
    this.#isReplyReturned = false;
    if (!isHandler) return then.call(this.reply, fulfilled, rejected);
    const resume = (): void => {
      if (!this.hasEnded) this.#startWork();
    };
    this.#stopWork(false);
    then.call(
      this.reply,
      () => {
        resume();
        fulfilled?.();
      },
      (error) => {
        resume();
        rejected?.(error);
      },
    );
  }
}

export function openScopeOf(request: FastifyRequest, container?: Container): OpenScope {
  const opened = exchangeOf(request)?.find(container);
  if (opened) return opened;
  const which = exchangeOf(request)?.find() ? ' for this container' : '';
  throw createError(
    'no-active-scope',
    `${request.method} ${request.url.split('?', 1)[0]} has no request scope${which}.`,
    'put await app.register(requestScope, { container }) before this route or hook, in its context or an outer one.',
  );
}

/**
 * The scope of a request. Unlike the ambient scope, it cannot be lost in a callback. If the request has scopes of
 * several containers, it is that of the innermost context, or of the container given.
 */
export function scopeOf(request: Pick<FastifyRequest, 'id' | 'method' | 'url'>, container?: Container): Scope {
  if (typeof request?.url === 'string' && 'raw' in request)
    return openScopeOf(request as FastifyRequest, container).scope;
  const message = `scopeOf() was given ${kindOf(request)}, not a request of Fastify.`;
  throw createError('no-active-scope', message, 'pass the request itself, and not request.raw.');
}
