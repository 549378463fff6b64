/** Opens a scope for each request of NestJS's HTTP platforms, ahead of all middleware, guards and routes. */
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Container } from '@tenon/core';
import { NodeExchange, RequestScopes, WorkContext, type Exchange } from '@tenon/core/request';
import { requestScope, scopeOf, type RequestContext } from '@tenon/express';
import { callsOfRequest, track, type Calls } from './calls';
import { FastifyContext, supplyExpressContext } from './contexts';
import { JSON_TYPE, commitBeforeResponse, commitOperation, needsCommit } from './graphql';

/** Scopes that shutdown has to wait for. */
export interface Drainable {
  drain(): Promise<void>;
}

/** The part of NestJS's HTTP adapter that is used here. */
export interface Platform {
  getType(): string;
  getInstance(): unknown;
  use(...middleware: unknown[]): unknown;
}

interface FastifyRequest {
  readonly raw: IncomingMessage;
}

interface FastifyReply {
  readonly raw: ServerResponse;
  code(status: number): FastifyReply;
  type(contentType: string): FastifyReply;
}

type Done = (error?: unknown, payload?: unknown) => void;
type Hook = (request: FastifyRequest, reply: FastifyReply, done: Done) => void;

interface Fastify {
  addHook(
    name: 'onSend',
    hook: (request: FastifyRequest, reply: FastifyReply, body: unknown, done: Done) => void,
  ): void;
  addHook(name: string, hook: Hook): void;
}

/** The plugin of `@tenon/fastify` is not used. NestJS answers errors itself, so it would take them for successes. */
class FastifyExchange extends NodeExchange<IncomingMessage, ServerResponse> {
  isGraphql = false;

  constructor(
    readonly request: FastifyRequest,
    readonly reply: FastifyReply,
  ) {
    super(request.raw, reply.raw);
  }
}

function mountOnExpress(container: Container, platform: Platform): Drainable {
  const scopes = requestScope(container);
  platform.use(scopes, (req: RequestContext['req'], _res: unknown, next: () => void) => {
    track(scopeOf(req, container).get(WorkContext) as Exchange, req, req);
    next();
  });
  return scopes;
}

function commitGraphql(request: FastifyRequest, reply: FastifyReply, body: unknown, done: Done): void {
  const calls = callsOfRequest(request);
  const exchange = calls?.exchange as FastifyExchange | undefined;
  if (!calls || !exchange?.isGraphql) return done();
  exchange.isGraphql = false;
  if (!needsCommit(calls)) return done();
  // Fastify answers a second time if a handler ends while the reply does not yet count as sent.
  Object.defineProperty(reply, 'sent', { value: true, configurable: true });
  commitOperation(calls, body)
    .then((correction) => {
      Reflect.deleteProperty(reply, 'sent');
      if (correction) reply.code(correction.status).type(JSON_TYPE);
      done(null, correction?.body);
    })
    .catch(done);
}

/** Puts a hook ahead of the one that runs NestJS's middleware. Fastify has no public way to do that. */
function addFirstHook(fastify: Fastify, hook: Hook): void {
  const key = Object.getOwnPropertySymbols(fastify).find(({ description }) => description === 'fastify.hooks');
  const hooks = key && (Reflect.get(fastify, key) as { onRequest?: Hook[] }).onRequest;
  if (hooks) hooks.unshift(hook);
  else fastify.addHook('onRequest', hook);
}

function mountOnFastify(container: Container, platform: Platform): Drainable {
  const fastify = platform.getInstance() as Fastify;
  const scopes = new RequestScopes(container, {}, { name: 'TenonModule', context: FastifyContext });
  addFirstHook(fastify, (request, reply, done) => {
    const exchange = callsOfRequest(request)?.exchange ?? new FastifyExchange(request, reply);
    track(exchange, request, request.raw);
    supplyExpressContext(scopes.open(exchange).scope, exchange);
    exchange.enter(done);
  });
  // The body is parsed in the events of the connection, where the scope is not ambient.
  fastify.addHook('preValidation', (request, _reply, done) => callsOfRequest(request)!.exchange.enter(done));
  fastify.addHook('onSend', commitGraphql);
  return scopes;
}

/** By the type of NestJS's adapter. */
export const PLATFORMS: Partial<Record<string, (container: Container, platform: Platform) => Drainable>> = {
  express: mountOnExpress,
  fastify: mountOnFastify,
};

export function responseOf({ exchange }: Calls): ServerResponse {
  return (exchange as NodeExchange<IncomingMessage, ServerResponse>).res;
}

/** Makes the response to a GraphQL request wait for its commit. */
export function commitWithResponse(calls: Calls): void {
  if (calls.exchange instanceof FastifyExchange) calls.exchange.isGraphql = true;
  else commitBeforeResponse(calls, responseOf(calls));
}
