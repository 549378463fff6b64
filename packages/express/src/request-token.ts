import type { Dependency } from '@tenon/core';
import { partOf } from '@tenon/core/request';
import type { Request } from 'express';
import { RequestContext } from './context';

/** Asks for Express's request, as `@Inject(REQUEST)` does in NestJS. It is the `req` of the `RequestContext`. */
export const REQUEST: Dependency<Request> & {
  /** What NestJS calls it. */
  readonly nestToken: 'REQUEST';
} = Object.assign(partOf(RequestContext, 'req', 'REQUEST'), { nestToken: 'REQUEST' } as const);
