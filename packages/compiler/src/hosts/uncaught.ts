/** How a program ends when nothing catches a `TenonError`. */
import { writeSync } from 'node:fs';
import { isAbsolute, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';
import { isMainThread } from 'node:worker_threads';
import { isTypeScript } from '../facts/paths';

/** The innermost call in the project's own source. */
function placeOf({ stack = '' }: Error): string[] {
  for (const [, where, position] of stack.matchAll(/^ +at (?:async )?(?:.*? \()?(.+?)(:\d+:\d+)\)?$/gm)) {
    const file = where.startsWith('file:') ? fileURLToPath(where) : where;
    if (isAbsolute(file) && isTypeScript(file)) return [`  Thrown at ${relative('.', file)}${position}`];
  }
  return [];
}

function causesOf(error: Error & { errors?: unknown[] }): unknown[] {
  if (error.errors?.length) return error.errors;
  return 'cause' in error ? [error.cause] : [];
}

/** The message says all that there is to say, and Node would bury it between a line of Tenon's code and a dump. */
export function printTenonErrorsPlainly(): void {
  process.on('uncaughtExceptionMonitor', (error) => {
    const handled = process.listenerCount('uncaughtException') > 0 || process.hasUncaughtExceptionCaptureCallback();
    if (handled || !isMainThread || error?.name !== 'TenonError') return;
    const parts = [error.message, ...placeOf(error), ...causesOf(error).map((cause) => `Caused by ${inspect(cause)}`)];
    writeSync(process.stderr.fd, `${parts.join('\n\n')}\n`);
    process.exit(1);
  });
}
