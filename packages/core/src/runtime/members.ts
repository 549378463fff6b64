/**
 * Finds out what an instance has without reading what it may lack. Reading is not safe on a Proxy: a strict settings
 * object throws, and an RPC client answers every name with a remote call.
 */
import { isObject } from '../model/types';
import { builtin } from './platform';

export type Members = Partial<Record<PropertyKey, unknown>>;

const NO_SUCH_MEMBER = 'tenon: no such member';
const MARK = Symbol('tenon.mark');

/** Only Node can tell. Elsewhere the answer is `false`. */
export const isKnownProxy = (value: object): boolean => !!builtin('node:util')?.types.isProxy(value);

function descriptorOf(instance: object, key: PropertyKey): PropertyDescriptor | undefined {
  for (let at: object | null = instance; at; at = Object.getPrototypeOf(at)) {
    const descriptor = Object.getOwnPropertyDescriptor(at, key);
    if (descriptor) return descriptor;
  }
  return undefined;
}

/** Asks with `in`. If a Proxy answers yes to every name, or throws, the property descriptors decide. */
export function hasMember(instance: object, key: PropertyKey): boolean {
  try {
    if (!(key in instance)) return false;
    if (!(NO_SUCH_MEMBER in instance)) return true;
  } catch {
    // The descriptors below give the answer.
  }
  return descriptorOf(instance, key) !== undefined;
}

/** The language finds `then` by reading it, so Tenon does too. An object that throws at that is no promise. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  try {
    return isObject(value) && typeof (value as Members).then === 'function';
  } catch {
    return false;
  }
}

/** Whether both have the same function under a key, as two instances of a class do, or an object and its Proxy. */
export function shareMethod(one: object, other: object, key: PropertyKey): boolean {
  const method: unknown = descriptorOf(one, key)?.value;
  return method !== undefined && method === descriptorOf(other, key)?.value;
}

/** What each wrapper forwards to in the end, since the mark cannot be set through a Proxy that forwards only reads. */
const targets = new WeakMap<object, object>();

/**
 * Whether calling a method of `outer` calls that of `inner`, because `outer` is a Proxy of it or inherits from it.
 * Nothing reveals a Proxy's target, so this marks `inner` for a moment and looks for the mark on `outer`.
 */
export function forwardsTo(outer: object, inner: object, key: PropertyKey): boolean {
  const target = targets.get(inner) ?? inner;
  if (!showsMarkOf(outer, target, key)) return false;
  targets.set(outer, target);
  return true;
}

function showsMarkOf(outer: object, inner: object, key: PropertyKey): boolean {
  const isShared = shareMethod(outer, inner, key);
  if (!isShared && descriptorOf(outer, key)) return false;
  try {
    if (!Reflect.defineProperty(inner, MARK, { value: true, configurable: true }))
      return isShared && isKnownProxy(outer) && !Object.isExtensible(outer);
    try {
      return Object.hasOwn(outer, MARK) || (outer as Members)[MARK] === true;
    } finally {
      Reflect.deleteProperty(inner, MARK);
    }
  } catch {
    // A Proxy that refuses the mark does not pass everything on.
    return false;
  }
}
