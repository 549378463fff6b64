/** One request from its start to its response, for the wrapper and for Hono's middleware alike. */
import type { Container } from '@tenon/core';
import {
  Injection,
  RequestScopes,
  createError,
  isThenable,
  kindOf,
  takeCall,
  type OpenScope,
  type RequestOptions,
} from '@tenon/core/request';
import { trackBody } from './body';
import { RequestContext } from './context';
import type { FetchExchange } from './exchange';
import { isKnownWhole } from './node-server';

const ADAPTER = { name: 'requestScope()', context: RequestContext, callbacks: ['container', 'waitUntil'] };

export type WaitUntil = (work: Promise<unknown>) => void;

type Options = RequestOptions<RequestContext> & { readonly container?: unknown; readonly waitUntil?: unknown };

export function createScopes(container: Container, options: Options): RequestScopes<FetchExchange> {
  return new RequestScopes<FetchExchange>(container, options, ADAPTER);
}

/** Checks the arguments of an `inject` against the container, and gives the function that calls its handler. */
export function injectedHandler(
  args: unknown[],
  container: Container,
): (opened: OpenScope, given: unknown[]) => unknown {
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

function assertResponse(exchange: FetchExchange, value: unknown): asserts value is Response | undefined {
  // Bun's handlers return nothing once they have upgraded a connection.
  if (value === undefined || isResponse(value)) return;
  const message = `the handler of ${exchange.name} returned ${kindOf(value)}, not a Response.`;
  throw createError('invalid-route', message, 'return a Response, such as Response.json(value).');
}

/** `streamed` is the response, unless it is known to have no stream for its body. */
async function commit(exchange: FetchExchange, streamed: Response | undefined): Promise<void> {
  try {
    // A body that cannot be sent has to fail the request before the commit, and not after it.
    if (streamed?.bodyUsed) {
      const message = `the handler of ${exchange.name} returned a Response whose body has been read.`;
      throw createError('invalid-route', message, 'read a copy, from response.clone().');
    }
    await exchange.complete();
  } catch (error) {
    streamed?.body?.cancel(error).catch(() => {});
    throw error;
  }
}

async function answer(exchange: FetchExchange, pending: unknown): Promise<Response | undefined> {
  const response = await pending;
  assertResponse(exchange, response);
  const streamed = response && !isKnownWhole(response) ? response : undefined;
  if (!exchange.isComplete && !exchange.hasFailed) await commit(exchange, streamed);
  if (streamed) return trackBody(exchange, streamed);
  exchange.finish();
  return response;
}

/**
 * Opens the scope, runs `respond` and then the `beforeSend` callbacks, and gives the response to send. The response
 * never waits for disposal, nor for work in the background.
 */
export function serve(
  exchange: FetchExchange,
  open: () => OpenScope | Promise<OpenScope>,
  waitUntil: WaitUntil | undefined,
  respond: (opened: OpenScope) => unknown,
): Promise<Response | undefined> {
  return new Promise((resolve, reject) => {
    function refuse(error: unknown): void {
      exchange.fail();
      exchange.finish();
      reject(error);
    }
    function start(opened: OpenScope): void {
      exchange.run(() => answer(exchange, respond(opened))).then(resolve, refuse);
    }

    exchange.onCutOff = () => resolve(new Response(null, { status: 503 }));
    try {
      const opening = open();
      // `waitUntil` is called before the handler, which a platform may stop when the client leaves.
      waitUntil?.(exchange.disposed());
      if (isThenable(opening)) opening.then(start).catch(refuse);
      else start(opening);
    } catch (error) {
      refuse(error);
    }
  });
}
