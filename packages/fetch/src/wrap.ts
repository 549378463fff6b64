import type { Container, Resolvable, ValuesOf } from '@tenon/core';
import { WorkContext, createError, kindOf, type OpenScope, type RequestOptions } from '@tenon/core/request';
import type { RequestContext } from './context';
import { FetchExchange, exchanges, isRequest } from './exchange';
import { serve, injectedHandler, createScopes, type WaitUntil } from './serve';

/** The options of `requestScope`. */
export interface RequestScopeOptions extends RequestOptions<RequestContext> {
  /** Chooses the container for a request, such as a tenant's child container. Each is verified at its first request. */
  readonly container?: (request: Request) => Container | Promise<Container>;
  /**
   * Keeps the platform at work until a request's scope is disposed. Give it where the platform's `waitUntil` is an
   * import. Where it is a method of one of the handler's arguments, as on Cloudflare Workers, that is used by default.
   */
  readonly waitUntil?: (work: Promise<unknown>) => void;
}

/** What a handler returns. Bun's handlers return nothing once they have upgraded a connection. */
export type HandlerResult = Response | undefined | Promise<Response | undefined>;

/** What `requestScope` returns. */
export interface FetchScopes {
  /** Gives a handler that runs this one in a scope of its own for each request, with the same arguments. */
  wrap<Req extends Request, Rest extends unknown[], R extends HandlerResult>(
    handler: (request: Req, ...rest: Rest) => R,
  ): (request: Req, ...rest: Rest) => Promise<Awaited<R>>;
  /**
   * As `wrap`, for a handler that has dependencies, and throws now if the container cannot supply them. For each request,
   * `factory` is called with them, and returns the handler.
   *
   * @tenonCall function
   */
  inject<A extends unknown[], Req extends Request, Rest extends unknown[], R extends HandlerResult>(
    factory: (...args: A) => (request: Req, ...rest: Rest) => R,
  ): (request: Req, ...rest: Rest) => Promise<Awaited<R>>;
  /**
   * The same with a list of dependencies, which needs no compiler.
   *
   * @tenonCall
   */
  inject<
    const D extends readonly Resolvable<unknown>[],
    Req extends Request,
    Rest extends unknown[],
    R extends HandlerResult,
  >(
    factory: (...args: ValuesOf<D>) => (request: Req, ...rest: Rest) => R,
    deps: D,
  ): (request: Req, ...rest: Rest) => Promise<Awaited<R>>;
  /** Begins shutdown, and resolves once every request has had its scope disposed. Stop taking requests first. */
  drain(): Promise<void>;
}

function waitUntilIn(args: readonly unknown[]): WaitUntil | undefined {
  const holder = args.findLast((arg) => typeof Object(arg).waitUntil === 'function') as { waitUntil: WaitUntil };
  return holder && ((work) => holder.waitUntil(work));
}

/** The exchange of a wrapper that is calling this one. A `Request` that is handled twice side by side gets two. */
function outerExchange(request: Request): FetchExchange | undefined {
  const known = exchanges.get(request);
  if (!known) return undefined;
  try {
    return known.find()?.container.get(WorkContext) === known ? known : undefined;
  } catch {
    // None of its scopes is ambient.
    return undefined;
  }
}

/**
 * Verifies the container, and gives the means to run `(Request) => Response` handlers with a scope for each request. The
 * scope is tagged `request`, is ambient, and is disposed once the body of the response has ended.
 *
 * @example
 * const scopes = requestScope(container);
 * export default { fetch: scopes.inject((orders: OrderService) => async () => Response.json(await orders.all())) };
 */
export function requestScope(container: Container, options: RequestScopeOptions = {}): FetchScopes {
  const scopes = createScopes(container, options);
  const { container: choose } = options;

  function toHandler(respond: (opened: OpenScope, args: unknown[], self: unknown) => unknown): unknown {
    return async function (this: unknown, ...args: unknown[]) {
      const [request] = args;
      if (!isRequest(request)) {
        const message = `a handler from requestScope() was called with ${kindOf(request)}, not a Request.`;
        throw createError('invalid-route', message, 'for Hono, import requestScope from @tenon/fetch/hono.');
      }
      const outer = outerExchange(request);
      const exchange = outer ?? new FetchExchange(request, args[1]);
      const open = (): OpenScope | Promise<OpenScope> => scopes.open(exchange, choose && (() => choose(request)));
      if (!outer)
        return serve(exchange, open, options.waitUntil ?? waitUntilIn(args), (opened) => respond(opened, args, this));
      const opened = await open();
      return exchange.run(() => respond(opened, args, this));
    };
  }

  function wrap(handler: unknown): unknown {
    if (typeof handler === 'function') return toHandler((_, args, self) => handler.apply(self, args));
    throw createError(
      'invalid-route',
      `wrap() needs a function, and got ${kindOf(handler)}.`,
      'pass (request) => Response.',
    );
  }

  const inject = (...args: unknown[]): unknown => toHandler(injectedHandler(args, container));
  return { wrap, inject, drain: () => scopes.drain() } as FetchScopes;
}
