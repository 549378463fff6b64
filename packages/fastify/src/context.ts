import type { Dependency } from '@tenon/core';
import { WorkContext, declareScopeValue, partOf } from '@tenon/core/request';
import type { FastifyReply, FastifyRequest } from 'fastify';

/**
 * The request that a service was made for. It needs no registration: the plugin supplies it. A service that needs
 * neither `request` nor `reply` can ask for `WorkContext`, and then runs on any server.
 *
 * @tenonScopeValue
 */
export abstract class RequestContext extends WorkContext {
  static {
    declareScopeValue(this, '@tenon/fastify#RequestContext');
  }

  /** Fastify's request. */
  abstract readonly request: FastifyRequest;
  /** Fastify's reply. */
  abstract readonly reply: FastifyReply;
}

/** Asks for Fastify's request, as `@Inject(REQUEST)` does in NestJS. It is the `request` of the `RequestContext`. */
export const REQUEST: Dependency<FastifyRequest> & {
  /** What NestJS calls it. */
  readonly nestToken: 'REQUEST';
} = Object.assign(partOf(RequestContext, 'request', 'REQUEST'), { nestToken: 'REQUEST' } as const);
