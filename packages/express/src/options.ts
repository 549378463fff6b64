import type { Container } from '@tenon/core';
import { createError, kindOf } from '@tenon/core/internal';
import type { Request } from 'express';
import type { RequestContext } from './context';
import { describeRequest } from './errors';

/** The options of `requestScope`. */
export interface RequestScopeOptions {
  /**
   * Chooses the container for a request, such as a tenant's child container. Each is verified at its first request.
   * An error goes to `next`.
   */
  readonly container?: (req: Request) => Container | Promise<Container>;
  /**
   * Gets the errors that come too late for a response: `disposal-failed`, `early-response` and `deadline-exceeded`.
   * By default they go to `console.error`.
   */
  readonly onError?: (error: Error, context: RequestContext) => unknown;
  /**
   * For how many milliseconds a scope may stay held after its response was sent or its client left. Then it is disposed
   * and reported. The default is 30,000, and `Infinity` means no limit.
   */
  readonly deadline?: number;
  /**
   * For how many milliseconds to wait for `res.end()` after the client left and the last handler ended. It protects the
   * work that Tenon cannot see, such as a callback. The default is 5,000.
   */
  readonly grace?: number;
}

export interface Settings {
  readonly choose: RequestScopeOptions['container'];
  readonly deadline: number;
  readonly grace: number;
  /** Never throws. */
  report(error: unknown, context: RequestContext): void;
}

const NAMES = ['container', 'onError', 'deadline', 'grace'];
/** `setTimeout` takes anything longer as 1 ms. */
const LONGEST_DELAY = 2 ** 31 - 1;

function refuse(message: string, fix: string): never {
  throw createError('invalid-option', message, fix);
}

function toDelay(name: string, value: unknown): number {
  if (typeof value === 'number' && value >= 0 && (value <= LONGEST_DELAY || value === Infinity)) return value;
  return refuse(
    `the option "${name}" of requestScope() is ${typeof value === 'number' ? value : kindOf(value)}.`,
    `pass milliseconds from 0 to ${LONGEST_DELAY}, or Infinity.`,
  );
}

function log(error: unknown, context: RequestContext): void {
  console.error(`${describeRequest(context.req)}:`, error);
}

export function toContainer(value: unknown, where: string): Container {
  if (typeof value === 'object' && value !== null && Symbol.for('tenon.container') in value) return value as Container;
  return refuse(`${where} is ${kindOf(value)}, not a container.`, 'give a Container, or a child of one.');
}

export function toSettings(options: RequestScopeOptions): Settings {
  if (typeof options !== 'object' || options === null) {
    refuse(`the options of requestScope() are ${kindOf(options)}.`, 'pass an object.');
  }
  const unknown = Object.keys(options).find((name) => !NAMES.includes(name));
  if (unknown !== undefined) refuse(`requestScope() has no option "${unknown}".`, `use one of ${NAMES.join(', ')}.`);
  for (const name of ['container', 'onError'] as const) {
    if (options[name] === undefined || typeof options[name] === 'function') continue;
    refuse(`the option "${name}" of requestScope() is ${kindOf(options[name])}.`, 'pass a function.');
  }

  const { container, onError = log, deadline = 30_000, grace = 5_000 } = options;
  return {
    choose: container,
    deadline: toDelay('deadline', deadline),
    grace: toDelay('grace', grace),
    async report(error, context) {
      try {
        await onError(error as Error, context);
      } catch (failure) {
        log(new AggregateError([error, failure], 'The onError option of requestScope() threw.'), context);
      }
    },
  };
}
