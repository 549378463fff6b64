import { WorkContext, declareScopeValue } from '@tenon/core/request';
import type { Request, Response } from 'express';
import { ExpressExchange } from './exchange';

/**
 * The request that a service was made for. It needs no registration: `requestScope` supplies it. A service that needs
 * neither `req` nor `res` can ask for `WorkContext`, and then runs on any server.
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
export abstract class RequestContext extends WorkContext {
  static {
    declareScopeValue(this, '@tenon/express#RequestContext');
    // A real context extends the core's exchange and not this class, but `instanceof RequestContext` has to hold for it.
    Object.defineProperty(this, Symbol.hasInstance, {
      value(this: typeof RequestContext, value: object): boolean {
        if (this === RequestContext && value instanceof ExpressExchange) return true;
        return Object.prototype.isPrototypeOf.call(this.prototype, value);
      },
    });
  }

  /** Express's request. */
  abstract readonly req: Request;
  /** Express's response. */
  abstract readonly res: Response;

  // The rest has defaults, so that a test double which extends this class needs only `req` to have them.

  /** Its method and path. */
  get name(): string {
    return `${this.req.method} ${this.req.path}`;
  }

  /** Aborts when shutdown begins. Ordinary work goes on to its end; a stream with no end should finish now. */
  get shutdown(): AbortSignal {
    return new AbortController().signal;
  }

  /** The value of a header, whose name may be in any case. */
  header(name: string): string | undefined {
    return this.req.get(name);
  }
}
