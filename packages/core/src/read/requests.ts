/** Turns the keys and dependencies that users pass into types, and refuses anything else. */
import { notCompiled } from '../explain/misuse/setup';
import { notAClass, notAFunction, notAKey, notAList, notAName, tooManyMarkers } from '../explain/misuse/values';
import type { Class } from '../model/binding';
import type { Dependency, Key, Name } from '../model/keys';
import { MAX_NESTING } from '../model/limits';
import type { CallData, SourceLocation, TypeData } from '../model/metadata';
import { PackedCall } from '../model/packing';
import { identityOf, isObject, nameOf, textOf } from '../model/types';
import { classType, isClass } from './classes';
import { readRecord } from './records';

/** Tokens and dependencies carry their type under this key. */
export const TYPE: unique symbol = Symbol.for('tenon.type');

export function dependency<T>(type: TypeData): Dependency<T> {
  let depth = 0;
  for (let at = type; at.args?.length; at = at.args[0]) depth++;
  if (depth > MAX_NESTING) throw tooManyMarkers();
  return { [TYPE]: type } as unknown as Dependency<T>;
}

/** The type of a token, a dependency, or a key that the compiler filled in. */
export function carriedType(value: unknown): TypeData | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  // A user's value can be a Proxy that answers to every name, so only own properties count.
  if (Object.hasOwn(value, '$tenon')) return readRecord(value as TypeData, 'key');
  return Object.hasOwn(value, TYPE) ? (value as { [TYPE]: TypeData })[TYPE] : undefined;
}

function typeOf(request: unknown): TypeData | undefined {
  return isClass(request) ? classType(request) : carriedType(request);
}

/** `where` completes "… is undefined", as in "the key of get()". */
export function toType(request: unknown, where: string, at?: SourceLocation): TypeData {
  const type = typeOf(request);
  if (type) return type;
  throw notAKey(request, where, at);
}

/** Like `toType`, but it also takes a function that returns the key. */
export function toLateType(request: unknown, where: string): TypeData {
  return toType(typeof request === 'function' && !isClass(request) ? request() : request, where);
}

export function toTypes(deps: unknown, where: string, at?: SourceLocation): TypeData[] {
  if (Array.isArray(deps)) return Array.from(deps, (dep, i) => toType(dep, `dependency ${i + 1} of ${where}`, at));
  throw notAList(deps, where, at);
}

export function toClass(value: unknown, where: string, at?: SourceLocation): Class {
  if (isClass(value)) return value;
  throw notAClass(value, where, at);
}

export function toFunction<F>(value: unknown, where: string, at?: SourceLocation): F {
  if (typeof value === 'function') return value as F;
  throw notAFunction(value, where, at);
}

export function toName(value: unknown, where: string, at?: SourceLocation): Name {
  if (typeof value === 'string' || typeof value === 'symbol' || (typeof value === 'number' && !isNaN(value)))
    return value;
  throw notAName(value, where, at);
}

/** The key that leads `args`. `count` is how many arguments the method has at the least, the key among them. */
export function leadingKey(args: ArrayLike<unknown>, count: number, method: string, at?: SourceLocation): TypeData {
  if (args.length < count) throw notCompiled(method);
  return typeOf(args[0]) ?? toType(args[0], `the key of ${method}()`, at);
}

/** Removes the record that the compiler appends to a `@tenonCall`, and returns it. */
export function takeCall(args: unknown[]): CallData | undefined {
  const last = args[args.length - 1];
  if (typeof last === 'string') return takePackedCall(args, last);
  if (!isObject(last) || !Object.hasOwn(last, '$tenon') || !Object.hasOwn(last, 'call')) return undefined;
  args.pop();
  return readRecord(last as CallData, 'call');
}

/** The record says whether the first argument is the compiler's, so a string that a user passes is never a key. */
function takePackedCall(args: unknown[], text: string): CallData | undefined {
  const call = PackedCall.from(text);
  if (call === undefined) return undefined;
  const { isKeyed } = call;
  if (isKeyed && args.length < 2) return undefined;
  args.pop();
  if (isKeyed) args[0] = { $tenon: call.$tenon, id: args[0] };
  return call;
}

const typeKeys = new Map<string, { readonly description: string; readonly [TYPE]: TypeData }>();

/** The key as users see it: the class or token if it is at hand, and otherwise one object for each type. */
export function toKey(type: TypeData): Key {
  const identity = type.args ? undefined : identityOf(type);
  if (identity) return identity as Key;
  const text = textOf(type);
  const known = typeKeys.get(text);
  const rival = known && identityOf(known[TYPE]);
  if (!known || (rival && rival !== (identityOf(type) ?? rival)))
    typeKeys.set(text, { description: nameOf(type), [TYPE]: type });
  else if (type.members) Object.assign(known, { [TYPE]: type });
  return typeKeys.get(text) as unknown as Key;
}
