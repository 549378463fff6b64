/** What can go wrong while a request is served. */
import type { TenonError } from '@tenon/core';
import { createError } from '@tenon/core/internal';
import type { Request } from 'express';

/** Leaves out the query, which may hold secrets. */
export function describeRequest(req: Request): string {
  return `${req.method} ${req.originalUrl.split('?', 1)[0]}`;
}

export function noScope(req: Request, forContainer: boolean): TenonError {
  return createError(
    'no-active-scope',
    `${describeRequest(req)} has no request scope${forContainer ? ' for this container' : ''}.`,
    'add app.use(requestScope(container)) before this route.',
  );
}

export function scopeEnded(req: Request, action: string): TenonError {
  return createError(
    'scope-disposed',
    `cannot ${action}, because the scope of ${describeRequest(req)} has ended.`,
    'for work that goes on after the response, call scopeOf(req).hold(). If the client had left and the request was ' +
      'still in slow middleware, raise the "grace" option of requestScope().',
  );
}

/** As JSON, it would show the client the stream's inner state, such as the path of a file. */
export function returnedStream(req: Request): TenonError {
  return createError(
    'invalid-route',
    `the handler of ${describeRequest(req)} returned a stream, which cannot be sent as JSON.`,
    'take res, and return nothing: await pipeline(stream, res).',
  );
}

export function earlyResponse(req: Request): TenonError {
  return createError(
    'early-response',
    `${describeRequest(req)} was answered, but its beforeSend callbacks never ran, so its work was not committed.`,
    'return the value in place of sending it, or await context.complete() before you respond. To drop the work, throw. ' +
      'If a plain handler did throw, add app.use(scopes.trackErrors) before your error handlers.',
  );
}

export function alreadyFailed(req: Request): TenonError {
  return createError(
    'request-failed',
    `${describeRequest(req)} cannot complete: an earlier error has dropped its beforeSend callbacks.`,
    'respond from the error handler, and do not resume the request with next(). Its work may be half done.',
  );
}

export function deadlineExceeded(req: Request, deadline: number, handlers: number, holds: number): TenonError {
  const running = `${handlers} running ${handlers === 1 ? 'handler' : 'handlers'}`;
  const held = `${holds} ${holds === 1 ? 'call' : 'calls'} of scope.hold()`;
  const holders = [handlers && running, holds && held].filter(Boolean).join(' and ');
  return createError(
    'deadline-exceeded',
    `the scope of ${describeRequest(req)} was ended ${deadline} ms after its response closed, while still held by ${holders}.`,
    'release each hold in a finally block, and stop long work when context.signal aborts. ' +
      'If the work needs the time, raise the "deadline" option of requestScope().',
  );
}
