import type { Container } from '../container/api';
import type { ClassKey } from '../model/keys';
import type { WorkContext } from './context';
import { ANY_VALUE, A_FUNCTION, checkOptions, createError, kindOf, type OptionRule } from './core';

/** The options that every adapter has. `C` is its context. */
export interface RequestOptions<C = WorkContext> {
  /**
   * Gets the errors that come too late for a response, such as `disposal-failed`, `early-response`, `deadline-exceeded`
   * and `shutdown-exceeded`. By default they go to `console.error`.
   */
  readonly onError?: (error: Error, context: C) => unknown;
  /**
   * For how many milliseconds a scope may stay held after its response was sent or its client left. Then it is disposed
   * and reported. The default is 30,000, and `Infinity` means no limit.
   */
  readonly deadline?: number;
  /**
   * For how many milliseconds to wait for the response to be ended, after the client left and the last handler ended.
   * It protects the work that Tenon cannot see, such as a callback. The default is 5,000.
   */
  readonly grace?: number;
  /**
   * For how many milliseconds `drain()` waits. Then the open requests are aborted, disposed and reported. By default it
   * waits with no limit, and reports what it is waiting for after `deadline`.
   */
  readonly shutdown?: number;
}

/** What an adapter says of itself to {@link RequestScopes}. */
export interface Adapter {
  /** Stands for the adapter in messages, as `requestScope()` does. */
  readonly name: string;
  /** A scope value under which each scope gets the exchange, as it does under `WorkContext`. */
  readonly context?: ClassKey<unknown>;
  /** The names of the adapter's own options. Any other unknown option is refused. */
  readonly options?: readonly string[];
  /** The names of further options of its own, each of which has to be a function. */
  readonly callbacks?: readonly string[];
}

export interface Settings {
  readonly deadline: number;
  readonly grace: number;
  readonly shutdown: number;
  /** Never throws. */
  report(error: unknown, context: WorkContext): void;
}

/** `setTimeout` takes anything longer as 1 ms. */
const LONGEST_DELAY = 2 ** 31 - 1;

const A_DELAY: OptionRule = {
  accepts: (value) => typeof value === 'number' && value >= 0 && (value <= LONGEST_DELAY || value === Infinity),
  describe: (value) => (typeof value === 'number' ? String(value) : kindOf(value)),
  fix: `pass milliseconds from 0 to ${LONGEST_DELAY}, or Infinity.`,
};

function refuse(message: string, fix: string): never {
  throw createError('invalid-option', message, fix);
}

function log(error: unknown, context: WorkContext): void {
  console.error(`${context.name}:`, error);
}

export function toContainer(value: unknown, where: string): Container {
  if (typeof value === 'object' && value !== null && Symbol.for('tenon.container') in value) return value as Container;
  return refuse(`${where} is ${kindOf(value)}, not a container.`, 'give a Container, or a child of one.');
}

export function toSettings(options: RequestOptions<never>, adapter: Adapter): Settings {
  const own = Object.fromEntries([
    ...(adapter.options ?? []).map((name) => [name, ANY_VALUE] as const),
    ...(adapter.callbacks ?? []).map((name) => [name, A_FUNCTION] as const),
  ]);
  const rules = { ...own, onError: A_FUNCTION, deadline: A_DELAY, grace: A_DELAY, shutdown: A_DELAY };
  checkOptions(options, { name: adapter.name, rules, refuse });

  const { onError = log, deadline = 30_000, grace = 5_000, shutdown = Infinity } = options;
  return {
    deadline,
    grace,
    shutdown,
    async report(error, context) {
      try {
        await onError(error as Error, context as never);
      } catch (failure) {
        log(new AggregateError([error, failure], `The onError option of ${adapter.name} threw.`), context);
      }
    },
  };
}
