import { WorkContext, declareScopeValue } from '@tenon/core/request';

/**
 * The request that a service was made for. It needs no registration: `requestScope` supplies it. A service that needs
 * neither `request` nor `waitUntil` can ask for `WorkContext`, and then runs on any server.
 *
 * @tenonScopeValue
 */
export abstract class RequestContext extends WorkContext {
  static {
    declareScopeValue(this, '@tenon/fetch#RequestContext');
  }

  /** The request as the server gave it. */
  abstract readonly request: Request;

  /**
   * Keeps the scope, and on a platform that has `waitUntil` the worker too, until the work has ended. The response does
   * not wait for it. If it rejects, the error goes to `onError`.
   */
  abstract waitUntil(work: PromiseLike<unknown>): void;
}
