/** The classes through which work enters a NestJS app, by the metadata that their decorators leave. */
import { isClass } from '@tenon/core/internal';
import type { Class } from '@tenon/modules/internal';

function onSomeMethod(cls: Class, test: (method: object) => unknown): boolean {
  for (let owner = cls.prototype; owner; owner = Object.getPrototypeOf(owner)) {
    const members = Object.values(Object.getOwnPropertyDescriptors(owner));
    if (members.some(({ value }) => typeof value === 'function' && test(value))) return true;
  }
  return false;
}

export function handlesMessages(cls: unknown): cls is Class {
  return isClass(cls) && onSomeMethod(cls, (method) => Reflect.hasMetadata('microservices:pattern', method));
}

/** The kinds of class for whose work the bridge can open no scope. Each text completes "Chat is …". */
const WITHOUT_SCOPE: Readonly<Record<string, (cls: Class) => boolean>> = {
  'a WebSocket gateway': (cls) => Reflect.hasMetadata('websockets:is_gateway', cls),
  'a resolver of GraphQL subscriptions': (cls) =>
    onSomeMethod(cls, (method) => Reflect.getMetadata('graphql:resolver_type', method) === 'Subscription'),
  'a scheduled task': (cls) => onSomeMethod(cls, (method) => Reflect.hasMetadata('SCHEDULER_TYPE', method)),
  'the processor of a queue': (cls) => Reflect.hasMetadata('bullmq:processor_metadata', cls),
};

/** What a class is, if it is one whose work gets no scope. */
export function roleWithoutScope(cls: unknown): string | undefined {
  return isClass(cls) ? Object.keys(WITHOUT_SCOPE).find((role) => WITHOUT_SCOPE[role](cls)) : undefined;
}
