/** The adapter for work that has no response to watch, such as the jobs of a queue. */
import type { Container, Scope } from '../container/api';
import type { ValuesOf } from '../container/registration';
import type { Resolvable } from '../model/keys';
import type { WorkContext } from './context';
import { createError, kindOf, takeCall, toFunction } from './core';
import { Exchange, type OpenScope } from './exchange';
import { Injection } from './injection';
import type { RequestOptions } from './options';
import { RequestScopes } from './scopes';

/** What the services of a job can learn of it, from their `WorkContext`. */
export interface JobDetails {
  /** Its name in logs. */
  readonly name: string;
  /** Aborts if the queue cancels the job. The job goes on unless it heeds `context.signal`. */
  readonly signal?: AbortSignal;
  /** What `context.header()` reads. */
  readonly headers?: Readonly<Record<string, string | undefined>>;
}

/** What `jobScope` returns. */
export interface JobScopes {
  /**
   * Runs one job in a scope of its own, and then its `beforeSend` callbacks. It settles once the scope is disposed, so
   * acknowledge the job after that. It rejects if the job or a callback throws, or if shutdown runs out of time.
   */
  run<R>(job: string | JobDetails, work: (scope: Scope, context: WorkContext) => R): Promise<Awaited<R>>;
  /**
   * Makes a function that runs a job at each call, and throws now if the container cannot supply it. For each job,
   * `factory` is called with its dependencies, and returns the handler. A job has the `name` of its first argument.
   *
   * @tenonCall function
   */
  inject<A extends unknown[], P extends unknown[], R>(
    factory: (...args: A) => (...job: P) => R,
  ): (...job: P) => Promise<Awaited<R>>;
  /**
   * The same with a list of dependencies, which needs no compiler.
   *
   * @tenonCall
   */
  inject<const D extends readonly Resolvable<unknown>[], P extends unknown[], R>(
    factory: (...args: ValuesOf<D>) => (...job: P) => R,
    deps: D,
  ): (...job: P) => Promise<Awaited<R>>;
  /** Begins shutdown, and resolves once the scope of every job is disposed. Stop taking jobs first. */
  drain(): Promise<void>;
}

class JobExchange extends Exchange {
  readonly #details: JobDetails;
  readonly #reject: (reason: Error) => void;

  constructor(details: JobDetails, reject: (reason: Error) => void) {
    super();
    this.#details = details;
    this.#reject = reject;
  }

  get name(): string {
    return this.#details.name;
  }

  header(name: string): string | undefined {
    const wanted = name.toLowerCase();
    return Object.entries(this.#details.headers ?? {}).find(([each]) => each.toLowerCase() === wanted)?.[1];
  }

  protected disconnect(reason: Error): void {
    this.#reject(reason);
  }
}

function toDetails(job: string | JobDetails): JobDetails {
  const details = typeof job === 'string' ? { name: job } : job;
  if (typeof details === 'object' && typeof details?.name === 'string') return details;
  const message = `the first argument of run() is ${kindOf(job)}, which does not name the job.`;
  throw createError('invalid-option', message, "pass a name, as in run('send-invoice', work), or { name, signal }.");
}

async function runJob(
  scopes: RequestScopes,
  details: JobDetails,
  work: (opened: OpenScope, context: WorkContext) => unknown,
): Promise<unknown> {
  let reject!: (reason: Error) => void;
  const cutOff = new Promise<never>((_, fail) => (reject = fail));
  const exchange = new JobExchange(details, reject);
  const abort = (): void => exchange.abort();
  const { signal } = details;
  try {
    const opened = scopes.open(exchange);
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    const result = exchange.run(async () => {
      const value = await work(opened, exchange);
      await exchange.complete();
      return value;
    });
    return await Promise.race([result, cutOff]);
  } finally {
    signal?.removeEventListener('abort', abort);
    exchange.finish();
    await exchange.disposed();
  }
}

/**
 * Verifies the container, and gives the means to run each job of a queue as a request is run: in an ambient scope tagged
 * `request`, with a `WorkContext`, an outcome and a drain.
 *
 * @example
 * const jobs = jobScope(container, { shutdown: 10_000 });
 * const handle = jobs.inject((mailer: Mailer) => (job: Job) => mailer.send(job.data));
 * // On shutdown, once the queue has stopped delivering:
 * await jobs.drain();
 * await container.dispose();
 */
export function jobScope(container: Container, options?: Omit<RequestOptions, 'grace'>): JobScopes {
  const scopes = new RequestScopes(container, options, { name: 'jobScope()' });

  async function run(job: string | JobDetails, work: unknown): Promise<unknown> {
    const call = toFunction<(scope: Scope, context: WorkContext) => unknown>(work, 'run()');
    return runJob(scopes, toDetails(job), ({ scope }, context) => call(scope, context));
  }

  function inject(...args: unknown[]): (...job: unknown[]) => Promise<unknown> {
    const call = takeCall(args);
    const injection = Injection.ofFunction(args[0], args[1], 'inject()', call);
    injection.check(container);
    return (...job) => {
      const { name } = Object(job[0]) as { name?: unknown };
      const handle = (handler: unknown): unknown => {
        if (typeof handler === 'function') return handler(...job);
        const fix = 'return the handler, as in inject((mailer: Mailer) => async (job) => ...).';
        throw createError('invalid-route', `the function given to inject() returned ${kindOf(handler)}.`, fix, call);
      };
      const details = { name: typeof name === 'string' ? name : 'a job' };
      return runJob(scopes, details, (opened) => injection.resolve(opened, handle));
    };
  }

  return { run, inject, drain: () => scopes.drain() } as JobScopes;
}
