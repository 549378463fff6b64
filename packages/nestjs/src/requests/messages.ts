/**
 * Opens a scope for each message of a microservice. NestJS builds a request-scoped controller before any guard runs, so
 * the scope is opened around the handler that a transport calls.
 */
import { AsyncLocalStorage } from 'node:async_hooks';
import type { Container } from '@tenon/core';
import { Exchange, RequestScopes } from '@tenon/core/request';
import { EMPTY, Observable, concat, defer, isObservable } from 'rxjs';
import { mergeMap, tap } from 'rxjs/operators';
import { track, type Calls } from './calls';
import { supplyExpressContext } from './contexts';

/** `next` is a further handler of the same event, which this one calls. */
type Handler = ((...args: unknown[]) => unknown) & { next?: unknown };

/** The part of a transport's server that is used here. */
export interface Server {
  addHandler(...args: unknown[]): void;
  getHandlers(): Map<string, Handler>;
}

/** A transport that has not subscribed to the answer after this many milliseconds has lost its client. */
const SUBSCRIBE_WITHIN = 1000;

export class MessageExchange extends Exchange {
  constructor(
    readonly name: string,
    /** A sole handler commits as soon as it has a result, so that NestJS's filters see a commit that fails. */
    readonly hasOneHandler: boolean,
  ) {
    super();
  }

  /** Each transport keeps its headers in a place of its own, if it has any. */
  header(): undefined {
    return undefined;
  }

  protected disconnect(): void {
    // The transport owns the connection, and has been closed by now.
  }
}

const ambient = new AsyncLocalStorage<Calls>();

/** The calls of the message that is being handled. */
export function currentMessage(): Calls | undefined {
  return ambient.getStore();
}

/** An exception filter can turn a failure into an answer, so an answer is not taken for a success. */
async function commit(calls: Calls): Promise<void> {
  if (calls.wasRefused || calls.succeeded < calls.admitted) calls.exchange.fail();
  else await calls.exchange.complete();
}

/** NestJS runs the interceptors and the handler only once the transport subscribes. */
function answerInScope(calls: Calls, answer: Observable<unknown>): Observable<unknown> {
  const { exchange } = calls;
  const unasked = setTimeout(() => exchange.abort(), SUBSCRIBE_WITHIN).unref();
  const committed = defer(() => commit(calls)).pipe(mergeMap(() => EMPTY));
  const fail = (): void => {
    exchange.fail();
    exchange.finish();
  };
  const whole = concat(answer, committed).pipe(tap({ error: fail, complete: () => exchange.finish() }));
  return new Observable((subscriber) => {
    clearTimeout(unasked);
    const subscription = ambient.run(calls, () => exchange.enter(() => whole.subscribe(subscriber)));
    // After `finish` this does nothing. Before it, the client has left, and the handler may still be at work.
    subscription.add(() => exchange.abort());
  });
}

async function handle(pattern: string, handler: Handler, args: unknown[], all: RequestScopes[]): Promise<unknown> {
  const exchange = new MessageExchange(`the message ${pattern}`, !handler.next);
  const calls = track(exchange, { pattern, data: args[0], context: args[1] });
  try {
    for (const scopes of all) supplyExpressContext(scopes.open(exchange).scope, exchange);
    const answer = await ambient.run(calls, () => exchange.run(() => handler(...args)));
    if (isObservable(answer)) return answerInScope(calls, answer);
    await commit(calls);
    exchange.finish();
    return answer;
  } catch (error) {
    exchange.finish();
    throw error;
  }
}

/** The scopes of each bridge of an app, by the server whose messages they are for. */
const scopesOf = new WeakMap<Server, RequestScopes[]>();

function wrapHandlers(server: Server, all: RequestScopes[]): void {
  const wrapped = new WeakSet<Handler>();
  const wrapNew = (): void => {
    const handlers = server.getHandlers();
    for (const [pattern, handler] of handlers) {
      if (wrapped.has(handler)) continue;
      // NestJS keeps a handler's settings, and the next handler of an event, in properties of the function.
      const proxy = new Proxy(handler, { apply: (_, __, args) => handle(pattern, handler, args, all) });
      wrapped.add(proxy);
      handlers.set(pattern, proxy);
    }
  };
  const { addHandler } = server;
  server.addHandler = (...args) => {
    addHandler.apply(server, args);
    wrapNew();
  };
  wrapNew();
}

export function mountOnServer(container: Container, server: Server): RequestScopes {
  const scopes = new RequestScopes(container, {}, { name: 'TenonModule' });
  const all = scopesOf.get(server) ?? [];
  all.push(scopes);
  if (all.length === 1) {
    scopesOf.set(server, all);
    wrapHandlers(server, all);
  }
  return scopes;
}
