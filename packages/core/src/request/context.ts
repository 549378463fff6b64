import type { ClassKey, Dependency } from '../model/keys';
import { SCOPE_VALUE, unregisteredPart } from './core';

/**
 * How a request or a job ended. It never comes from a status code.
 *
 * - `completed`: the response was sent, and nothing failed.
 * - `failed`: a handler threw or passed on an error, or `beforeSend` callbacks failed or were never run.
 * - `aborted`: the client left, or shutdown ran out of time, before the response was sent and before any failure.
 */
export type RequestOutcome = 'completed' | 'failed' | 'aborted';

/**
 * The request or job that a service was made for, on any server. It needs no registration: every adapter supplies it.
 *
 * @example
 * class CurrentUser {
 *   readonly name: string | undefined;
 *   constructor(context: WorkContext) {
 *     this.name = context.header('x-user');
 *   }
 * }
 *
 * @tenonScopeValue
 * @tenonId tenon#WorkContext
 */
export abstract class WorkContext {
  static {
    declareScopeValue(this, 'tenon#WorkContext');
  }

  /** Its name in logs, such as `GET /orders`. The query is left out, since it may hold secrets. */
  abstract readonly name: string;
  /** Aborts if the client leaves before the response has been sent, or if shutdown stops waiting for it. */
  abstract readonly signal: AbortSignal;
  /** Aborts when shutdown begins. Ordinary work goes on to its end; a stream with no end should finish now. */
  abstract readonly shutdown: AbortSignal;
  /** How it ended. That is always known by the time that its services are disposed. */
  abstract readonly outcome: RequestOutcome | undefined;

  /** The value of a header, whose name may be in any case. Several values are joined by commas. */
  abstract header(name: string): string | undefined;

  /**
   * Adds work that has to succeed before the client is told of success, such as a commit. Callbacks are awaited one by
   * one, in the order added, between a handler's success and the sending of what it returned. One that throws fails the
   * request, and the rest are dropped. None runs once the request has failed.
   */
  abstract beforeSend(callback: () => unknown): void;

  /**
   * Runs the `beforeSend` callbacks that are waiting. A handler that responds by itself awaits this first. It rejects
   * if a callback throws, or if a failure of the request has dropped one.
   */
  abstract complete(): Promise<void>;
}

/**
 * Says at run time what the tag `tenonScopeValue` says to the compiler: a class needs no registration, since a scope
 * supplies it. `id` is the class's type id, which is `package#Name` for a class that a package exports.
 */
export function declareScopeValue(cls: ClassKey<unknown>, id: string): void {
  Object.defineProperty(cls, SCOPE_VALUE, { value: id });
}

/** Asks for one property of a service, which the scope then never disposes. `name` stands for it in messages. */
export function partOf<T, K extends keyof T>(key: ClassKey<T>, property: K, name: string): Dependency<T[K]> {
  return unregisteredPart(key, (whole) => whole[property], name);
}
