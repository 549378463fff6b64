import { SCOPE_VALUE } from '@tenon/core/internal';
import type { Request, Response } from 'express';

/**
 * How a request ended. It never comes from the status code.
 *
 * - `completed`: the response was sent, and nothing failed.
 * - `failed`: a handler threw or passed an error to `next`, or `beforeSend` callbacks failed or were never run.
 * - `aborted`: the client left before the response was sent, and before anything had failed.
 */
export type RequestOutcome = 'completed' | 'failed' | 'aborted';

/**
 * The request that a service was made for. It needs no registration: `requestScope` supplies it.
 *
 * @example
 * class CurrentUser {
 *   readonly name: string | undefined;
 *   constructor(context: RequestContext) {
 *     this.name = context.req.get('x-user');
 *   }
 * }
 *
 * @tenonScopeValue
 */
export abstract class RequestContext {
  static {
    Object.defineProperty(this, SCOPE_VALUE, { value: '@tenon/express#RequestContext' });
  }

  /** Express's request. */
  abstract readonly req: Request;
  /** Express's response. */
  abstract readonly res: Response;
  /** Aborts if the client leaves before the response has been sent. */
  abstract readonly signal: AbortSignal;
  /** How the request ended. It is always known by the time that its services are disposed. */
  abstract readonly outcome: RequestOutcome | undefined;

  /**
   * Adds work that has to succeed before the client is told of success, such as a commit. Callbacks are awaited one by
   * one, in the order added, between a handler's success and the sending of what it returned. One that throws fails the
   * request, and the rest are dropped. None runs if the handler fails.
   */
  abstract beforeSend(callback: () => unknown): void;

  /**
   * Runs the `beforeSend` callbacks that are waiting. A handler that responds by itself awaits this first. It rejects
   * if a callback throws, or if an earlier failure of the request has dropped one.
   */
  abstract complete(): Promise<void>;
}
