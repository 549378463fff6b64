/** What can go wrong with Express's handlers. The core has the errors of a request's life. */
import type { TenonError } from '@tenon/core';
import { createError } from '@tenon/core/request';
import type { Request } from 'express';

/** Leaves out the query, which may hold secrets. */
function describeRequest(req: Request): string {
  return `${req.method} ${req.originalUrl.split('?', 1)[0]}`;
}

export function noScope(req: Request, forContainer: boolean): TenonError {
  return createError(
    'no-active-scope',
    `${describeRequest(req)} has no request scope${forContainer ? ' for this container' : ''}.`,
    'add app.use(requestScope(container)) before this route.',
  );
}

/** A stream that was sent as JSON would show the client its inner state, such as the path of a file. */
export function returnedStream(req: Request): TenonError {
  return createError(
    'invalid-route',
    `the handler of ${describeRequest(req)} returned a stream, which cannot be sent as JSON.`,
    'take res, and return nothing: await pipeline(stream, res).',
  );
}

/** Replaces a falsy value that was thrown, since Express takes `next(undefined)` as success. */
export function toError(thrown: unknown): unknown {
  return (
    thrown || new Error(`A handler failed with ${thrown === '' ? 'an empty string' : thrown} in place of an error.`)
  );
}

/** Whether what was passed to `next` is an error. */
export function isError(signal: unknown): boolean {
  return Boolean(signal) && signal !== 'route' && signal !== 'router';
}
