/** The contexts that a scope gets where Express is not the server. */
import type { Scope } from '@tenon/core';
import { WorkContext, createError, declareScopeValue, type RequestOutcome } from '@tenon/core/request';
import { RequestContext } from '@tenon/express';

/** Has the id of the `RequestContext` of `@tenon/fastify`, which an app need not have installed. */
export abstract class FastifyContext extends WorkContext {
  static {
    declareScopeValue(this, '@tenon/fastify#RequestContext');
  }
}

/** Lets a service that was written for Express commit anywhere, for as long as it reads neither `req` nor `res`. */
class WithoutExpress extends RequestContext {
  readonly #work: WorkContext;

  constructor(work: WorkContext) {
    super();
    this.#work = work;
  }

  #refuse(member: string): never {
    throw createError(
      'invalid-scope-value',
      `a service read RequestContext.${member} in ${this.name}, which did not come through Express.`,
      "ask for WorkContext from @tenon/core/request, which has name and header(); or for NestJS's own REQUEST.",
    );
  }

  get req(): never {
    return this.#refuse('req');
  }

  get res(): never {
    return this.#refuse('res');
  }

  override get name(): string {
    return this.#work.name;
  }

  get signal(): AbortSignal {
    return this.#work.signal;
  }

  override get shutdown(): AbortSignal {
    return this.#work.shutdown;
  }

  get outcome(): RequestOutcome | undefined {
    return this.#work.outcome;
  }

  override header(name: string): string | undefined {
    return this.#work.header(name);
  }

  beforeSend(callback: () => unknown): void {
    this.#work.beforeSend(callback);
  }

  complete(): Promise<void> {
    return this.#work.complete();
  }
}

export function supplyExpressContext(scope: Scope, work: WorkContext): void {
  scope.set(RequestContext, new WithoutExpress(work));
}
