/** What `buildUp` can learn from the object itself, and from the call that passes it. */
import type { Class, InstanceFacts } from '../model/binding';
import type { CallData } from '../model/metadata';
import { NONE, serialOf } from '../model/types';
import { baseOf, dataOf } from './classes';

export function instanceFactsOf(instance: object, cls: Class, call: CallData | undefined): InstanceFacts {
  const type = call?.instance;
  // Where a class has no metadata, the object is all that tells of its fields.
  const unset = isDescribed(cls) ? NONE : Reflect.ownKeys(instance).filter((key) => isUnset(instance, key));
  const place = type ? `${call.file}:${call.line}:${call.column}` : '';
  return { type, unset, id: place + unset.map(serialOf).join() };
}

function isDescribed(cls: Class | undefined): boolean {
  return !cls || (dataOf(cls) !== undefined && isDescribed(baseOf(cls)));
}

function isUnset(instance: object, key: string | symbol): boolean {
  const descriptor = Object.getOwnPropertyDescriptor(instance, key);
  return descriptor !== undefined && 'value' in descriptor && descriptor.value === undefined;
}
