/** One request from its start to its response, for the wrapper and for Hono's middleware alike. */
import type { Container } from '@tenon/core';
import {
  Injection,
  RequestScopes,
  createError,
  kindOf,
  takeCall,
  type OpenScope,
  type RequestOptions,
} from '@tenon/core/request';
import { followBody } from './body';
import { RequestContext } from './context';
import type { FetchExchange } from './exchange';

const ADAPTER = { name: 'requestScope()', context: RequestContext, options: ['container', 'waitUntil'] };

export type WaitUntil = (work: Promise<unknown>) => void;

/** `Subject` is what a handler is called with first. */
export interface Options<Subject> extends RequestOptions<RequestContext> {
  /** Chooses the container for a request, such as a tenant's child container. Each is verified at its first request. */
  readonly container?: (subject: Subject) => Container | Promise<Container>;
  /**
   * Keeps the platform at work until a request's scope is disposed. Give it where the platform's `waitUntil` is an
   * import. Where it is a method of one of the handler's arguments, as on Cloudflare Workers, that is used by default.
   */
  readonly waitUntil?: (work: Promise<unknown>) => void;
}

export function toScopes(container: Container, options: Options<never>): RequestScopes<FetchExchange> {
  const scopes = new RequestScopes<FetchExchange>(container, options, ADAPTER);
  for (const name of ['container', 'waitUntil'] as const) {
    if (options[name] === undefined || typeof options[name] === 'function') continue;
    throw createError(
      'invalid-option',
      `the option "${name}" of requestScope() is ${kindOf(options[name])}.`,
      'pass a function.',
    );
  }
  return scopes;
}

/** Checks the arguments of an `inject` against the container, and gives the function that calls its handler. */
export function toInjected(args: unknown[], container: Container): (opened: OpenScope, given: unknown[]) => unknown {
  const call = takeCall(args);
  const injection = Injection.ofFunction(args[0], args[1], 'inject()', call);
  injection.check(container);
  return (opened, given) =>
    injection.resolve(opened, (handler) => {
      if (typeof handler === 'function') return handler(...given);
      const fix = 'return the handler, as in inject((orders: OrderService) => async (request) => ...).';
      throw createError('invalid-route', `the function given to inject() returned ${kindOf(handler)}.`, fix, call);
    });
}

function isResponse(value: unknown): value is Response {
  return typeof (value as Response | undefined)?.status === 'number' && 'body' in (value as Response);
}

async function commit(exchange: FetchExchange, response: unknown): Promise<void> {
  // Bun's handlers return nothing once they have upgraded a connection.
  if (response !== undefined && !isResponse(response)) {
    const message = `the handler of ${exchange.name} returned ${kindOf(response)}, not a Response.`;
    throw createError('invalid-route', message, 'return a Response, such as Response.json(value).');
  }
  if (exchange.isComplete || exchange.hasFailed) return;
  try {
    // A body that cannot be sent has to fail the request before the commit, and not after it.
    if (response?.bodyUsed || response?.body?.locked) {
      const message = `the handler of ${exchange.name} returned a Response whose body has been read.`;
      throw createError('invalid-route', message, 'read a copy, from response.clone().');
    }
    await exchange.complete();
  } catch (error) {
    response?.body?.cancel(error).catch(() => {});
    throw error;
  }
}

/**
 * Runs `respond`, then the `beforeSend` callbacks, and gives the response to send.
 * The response never waits for disposal, nor for work in the background.
 */
export async function serve(
  exchange: FetchExchange,
  open: () => OpenScope | Promise<OpenScope>,
  waitUntil: WaitUntil | undefined,
  respond: (opened: OpenScope) => unknown,
): Promise<Response | undefined> {
  const cutOff = new Promise<Response>((resolve) => {
    exchange.onCutOff = () => resolve(new Response(null, { status: 503 }));
  });

  async function answer(): Promise<Response | undefined> {
    const opening = open();
    // This comes first, since a platform may stop the handler of a client that has left.
    waitUntil?.(exchange.disposed());
    const opened = await opening;
    return exchange.run(async () => {
      const response = await respond(opened);
      await commit(exchange, response);
      if (response) return followBody(exchange, response as Response);
      exchange.finish();
      return undefined;
    });
  }

  try {
    return await Promise.race([answer(), cutOff]);
  } catch (error) {
    exchange.fail();
    exchange.finish();
    throw error;
  }
}
