import type { Dependency } from '@tenon/core';
import { Binding, classType, dependency, requestFor, type Callback, type Class } from '@tenon/core/internal';
import type { Request } from 'express';
import { RequestContext } from './context';

const fn = ((context: RequestContext) => context.req) as Callback;
const deps = [classType(RequestContext as unknown as Class)];

/** Asks for Express's request, as `@Inject(REQUEST)` does in NestJS. It is the `req` of the `RequestContext`. */
export const REQUEST: Dependency<Request> = dependency(
  requestFor(
    new Binding('service', { id: 'binding', name: 'REQUEST' }, undefined).with({
      provider: { kind: 'factory', async: false, fn, deps },
      lifetime: 'transient',
      // A request is a stream, which has a disposer.
      externallyOwned: true,
    }),
  ),
);
