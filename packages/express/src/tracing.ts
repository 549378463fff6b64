/**
 * Follows handlers that Tenon did not make. Express 5's router announces each call on a tracing channel, from
 * version 2.3 on. Older routers announce nothing, and this file then has no effect.
 */
import { subscribe } from 'node:diagnostics_channel';
import type { Request } from 'express';
import { exchangeOf, type Exchange } from './exchange';

const CHANNEL = 'tracing:express.router.request';
const HELD = Symbol('held');

interface Call {
  readonly req: Request;
  readonly errorHandler?: boolean;
  [HELD]?: Exchange;
}

let following = false;

function on(event: string, listener: (call: Call) => void): void {
  subscribe(`${CHANNEL}:${event}`, (message) => listener(message as Call));
}

export function followHandlers(): void {
  if (following) return;
  following = true;
  on('error', (call) => exchangeOf(call.req)?.fail());
  on('end', (call) => {
    // Some errors, such as a malformed path, come from the router itself and show only here.
    if (call.errorHandler) exchangeOf(call.req)?.fail();
    // A call with neither has returned a promise.
    if ('result' in call || 'error' in call) return;
    const exchange = exchangeOf(call.req);
    if (!exchange || exchange.ended) return;
    exchange.hold('run a handler');
    call[HELD] = exchange;
  });
  on('asyncEnd', (call) => call[HELD]?.release());
}
