import type { Container } from '@tenon/core';
import { RequestScopes, isThenable, type RequestOptions } from '@tenon/core/request';
import type { FastifyInstance, FastifyPluginAsync, FastifyRequest, onRequestHookHandler } from 'fastify';
import { RequestContext } from './context';
import { EXCHANGE, FastifyExchange, exchangeOf } from './exchange';
import { trackRoute, markTracked, trackContext } from './tracking';
import { commitIfNoOwnHook } from './send';

const ADAPTER = {
  name: 'the plugin requestScope',
  context: RequestContext,
  options: ['container'],
  callbacks: ['containerFor'],
};

/** The options of the plugin. By default, `onError` is the request's logger, or `console.error` if Fastify has none. */
export interface RequestScopeOptions extends RequestOptions<RequestContext> {
  /** The container of this context and those within it. Routes and hooks are checked against it. */
  readonly container: Container;
  /** Chooses another container for a request, such as a tenant's child container. Each is verified at its first request. */
  readonly containerFor?: (request: FastifyRequest) => Container | Promise<Container>;
}

/** What the plugin adds to its Fastify instance. */
export interface RequestScopeControl {
  /** The container that the plugin was given. */
  readonly container: Container;
  /** Begins shutdown, and resolves once every request has had its scope disposed. `app.close()` does this by itself. */
  drain(): Promise<void>;
}

declare module 'fastify' {
  interface FastifyInstance {
    /** Added by the plugin `requestScope` of Tenon. */
    readonly requestScope: RequestScopeControl;
  }
}

function log(error: Error, { name, request }: RequestContext): void {
  // When logging is off, Fastify gives a logger that drops everything and has no level.
  if (request.log.level) request.log.error({ err: error }, error.message);
  else console.error(`${name}:`, error);
}

async function register(instance: FastifyInstance, options: RequestScopeOptions): Promise<void> {
  const { container, containerFor, onError = log } = options;
  const scopes = new RequestScopes<FastifyExchange>(container, { ...options, onError }, ADAPTER);

  const control: RequestScopeControl = { container, drain: () => scopes.drain() };
  instance.decorate('requestScope', control);
  if (!instance.hasRequestDecorator(EXCHANGE)) instance.decorateRequest(EXCHANGE, null);

  let isClosing = false;
  function beginShutdown(): void {
    // A connection that falls idle after the server has closed would otherwise stay until its keep-alive time ran out.
    void scopes.drain().then(() => instance.server.closeIdleConnections?.());
  }

  const openScope: onRequestHookHandler = (request, reply, done) => {
    const exchange = exchangeOf(request) ?? new FastifyExchange(request, reply);
    const opened = scopes.open(exchange, containerFor && (() => containerFor(request)));
    // A request that was held up in an earlier hook may arrive after the first drain has ended, and needs another.
    if (isClosing) beginShutdown();
    if (!isThenable(opened)) return exchange.enter(done);
    opened.then(
      () => exchange.enter(done),
      (error) => done(error || new Error('The option "containerFor" failed with no error.')),
    );
  };

  instance.addHook('onRequest', markTracked(openScope));
  instance.addHook('onSend', markTracked(commitIfNoOwnHook));
  instance.addHook('onError', markTracked(noteError));
  instance.addHook('onRoute', function (route) {
    // A context with a plugin of its own checks its routes against its own container.
    if (this.requestScope === control) trackRoute(route, container);
  });
  // Fastify waits for open connections between these two hooks, so the signal and the time limit start in the first.
  instance.addHook('preClose', async () => {
    isClosing = true;
    beginShutdown();
  });
  instance.addHook('onClose', () => scopes.drain());
  trackContext(instance);
}

function noteError(request: FastifyRequest, _reply: unknown, _error: unknown, done: () => void): void {
  exchangeOf(request)?.fail();
  done();
}

/**
 * The plugin that verifies a container and opens a scope for each request. The scope is tagged `request`, is ambient, and
 * is disposed once the response is over and no handler or hook is still running. The plugin applies to the context that
 * registers it and to those within. Await it before you add routes, so that they are checked at start-up.
 *
 * @example
 * await app.register(requestScope, { container });
 * app.addHook('onClose', () => container.dispose());
 */
export const requestScope: FastifyPluginAsync<RequestScopeOptions> = Object.assign(register, {
  [Symbol.for('skip-override')]: true,
  [Symbol.for('fastify.display-name')]: '@tenon/fastify',
  [Symbol.for('plugin-meta')]: { name: '@tenon/fastify', fastify: '5.x' },
});
