/** Tells a request's scope how NestJS's handling went. NestJS answers errors itself, so Express never sees them. */
import type { CanActivate, ExecutionContext, NestInterceptor } from '@nestjs/common';
import type { Container } from '@tenon/core';
import { RequestContext, scopeOf, type RequestScopeMiddleware } from '@tenon/express';
import { concatMap, defer, finalize, tap, type Observable } from 'rxjs';

type Request = RequestContext['req'];

/** Goes ahead of every other guard, and around every other interceptor. */
export class RequestWatcher implements CanActivate, NestInterceptor {
  private readonly admitted = new WeakSet<Request>();

  constructor(
    private readonly container: Container,
    private readonly scopes: RequestScopeMiddleware,
  ) {}

  private fail(req: Request, error: unknown): void {
    this.scopes.trackErrors(error, req, req.res!, () => undefined);
  }

  canActivate(context: ExecutionContext): boolean {
    if (context.getType() !== 'http') return true;
    const req = context.switchToHttp().getRequest<Request>();
    // An answer that never reached the interceptors is a guard's refusal.
    req.res!.once('finish', () => this.admitted.has(req) || this.fail(req, undefined));
    return true;
  }

  intercept(context: ExecutionContext, next: { handle(): Observable<unknown> }): Observable<unknown> {
    if (context.getType() !== 'http') return next.handle();
    const req = context.switchToHttp().getRequest<Request>();
    this.admitted.add(req);
    const scope = scopeOf(req, this.container);
    const request = scope.get(RequestContext);
    return defer(() => {
      const release = scope.hold();
      return next.handle().pipe(
        concatMap(async (value) => {
          // A handler that has responded by itself had to call this first. If it did not, that is reported.
          if (!request.res.headersSent) await request.complete();
          return value;
        }),
        tap({ error: (error) => this.fail(req, error) }),
        finalize(release),
      );
    });
  }
}
