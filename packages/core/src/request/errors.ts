/** What can go wrong in the life of a request. `name` is always that of the request. */
import type { TenonError } from '../diagnostics/error';
import { createError } from './core';

/** How many requests a report lists by name. */
const MOST_LISTED = 10;

/** What keeps a request open. */
export interface Holders {
  readonly handlers: number;
  readonly holds: number;
  readonly response: boolean;
  readonly disposers: boolean;
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

function describe({ handlers, holds, response, disposers }: Holders): string {
  if (disposers) return 'a disposer or an async factory that has not finished';
  const parts = [
    response && handlers === 0 && 'its open response',
    handlers > 0 && count(handlers, 'running handler'),
    holds > 0 && `${count(holds, 'call')} of scope.hold()`,
  ];
  return parts.filter(Boolean).join(' and ') || 'the wait for its end';
}

export function scopeEnded(name: string, action: string): TenonError {
  return createError(
    'scope-disposed',
    `cannot ${action}, because the scope of ${name} has ended.`,
    "for work that goes on after the response, call hold() on the request's scope. If the client had left and the " +
      'request was still in slow middleware, raise the option "grace".',
  );
}

export function outlivedGrace(name: string, grace: number): TenonError {
  return createError(
    'scope-disposed',
    `${name} was answered after its scope had been disposed, ${grace} ms after its client left. ` +
      'Its handler may have used disposed services.',
    "return a promise from the handler, or call hold() on the request's scope, so that Tenon can see the work. " +
      'Or raise the option "grace".',
  );
}

export function earlyResponse(name: string): TenonError {
  return createError(
    'early-response',
    `${name} was answered, but its beforeSend callbacks never ran, so its work was not committed.`,
    'return the value in place of sending it, or await context.complete() before you respond. To drop the work, throw.',
  );
}

export function alreadyFailed(name: string): TenonError {
  return createError(
    'request-failed',
    `${name} cannot complete: an earlier error has dropped its beforeSend callbacks.`,
    'respond from the error handler, and do not resume the request. Its work may be half done.',
  );
}

export function deadlineExceeded(name: string, deadline: number, holders: Holders): TenonError {
  return createError(
    'deadline-exceeded',
    `the scope of ${name} was ended ${deadline} ms after its response closed, while still held by ${describe(holders)}.`,
    'release each hold in a finally block, and stop long work when context.signal aborts. ' +
      'If the work needs the time, raise the option "deadline".',
  );
}

export function shutdownBlocked(waited: number, open: readonly (readonly [string, Holders])[]): TenonError {
  const listed = open.slice(0, MOST_LISTED).map(([name, holders]) => `${name}, held by ${describe(holders)}`);
  if (open.length > listed.length) listed.push(`and ${open.length - listed.length} more`);
  return createError(
    'shutdown-blocked',
    `after ${waited} ms, shutdown is still held up by ${count(open.length, 'request')}: ${listed.join('; ')}.`,
    open.every(([, { disposers }]) => disposers)
      ? 'give a time limit to whatever that disposer or factory awaits.'
      : 'end streams and long work when context.shutdown aborts, or set the option "shutdown" to limit the wait.',
  );
}

export function shutdownExceeded(name: string, limit: number, holders: Holders): TenonError {
  return createError(
    'shutdown-exceeded',
    `${name} was ended ${limit} ms after shutdown began, while still held by ${describe(holders)}.`,
    'end streams and long work when context.shutdown aborts. If the work needs the time, raise the option "shutdown".',
  );
}

export function cameTooLate(name: string): TenonError {
  const message = `${name} came after shutdown had run out of time.`;
  return Object.assign(createError('scope-disposed', message, 'stop taking work before you call drain().'), {
    status: 503,
  });
}
