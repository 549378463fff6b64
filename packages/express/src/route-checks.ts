/** Checks at start-up that a container can supply the `inject` handlers which are meant for it. */
import type { Container } from '@tenon/core';
import { createError, kindOf, type Injection } from '@tenon/core/request';
import type { Application, Router } from 'express';
import { routerOf, type Routing } from './layers';

/** The key under which an `inject` handler keeps what it needs. */
export const INJECTION = Symbol.for('tenon.express.injection');

/** The containers of the `requestScope` calls in this run of synchronous code. `undefined` is one chosen for each request. */
let candidates: (Container | undefined)[] = [];

/**
 * Express does not tell a handler where it is mounted. But routes that are written right after a `requestScope` call
 * are meant for it, so `inject` can check them at once.
 */
export function expectRoutes(container: Container | undefined): void {
  if (candidates.length === 0) queueMicrotask(() => (candidates = []));
  candidates.push(container);
}

/** Throws unless one of those containers can supply it. With no candidate, there is nothing to check. */
export function checkAgainstCandidates(injection: Injection<unknown>): void {
  const errors: unknown[] = [];
  for (const container of candidates) {
    try {
      if (container) injection.check(container);
      return;
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors.at(-1);
}

function checkRouting(routing: Routing & { readonly [INJECTION]?: Injection<unknown> }, container: Container): void {
  routing[INJECTION]?.check(container);
  const { stack = [] } = routerOf(routing);
  for (const layer of stack) checkRouting(layer.route ?? layer.handle, container);
}

/** Checks every `inject` handler of an app or a router, and of the routers in it. */
export function checkRoutes(routes: Application | Router, container: Container): void {
  if (typeof routes === 'function') return checkRouting(routes as unknown as Routing, container);
  throw createError(
    'invalid-registration',
    `verify() needs a function, and got ${kindOf(routes)}.`,
    'pass an app or a router.',
  );
}
