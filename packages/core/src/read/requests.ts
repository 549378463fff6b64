/** Turns the keys and dependencies that users pass into types, and refuses anything else. */
import { TenonError, createError } from '../diagnostics/error';
import { toDiagnostic } from '../diagnostics/fault';
import { MAX_NESTING, overLimit } from '../diagnostics/limits';
import type { Class } from '../model/binding';
import type { Dependency, Key, Name } from '../model/keys';
import type { CallData, SourceLocation, TypeData } from '../model/metadata';
import { PackedCall } from '../model/packing';
import { identityOf, isObject, nameOf, textOf } from '../model/types';
import { classType, isClass } from './classes';
import { readRecord } from './records';

/** Tokens and dependencies carry their type under this key. */
export const TYPE: unique symbol = Symbol.for('tenon.type');

export const COMPILER_SETUP =
  'compile this file with Tenon: `tenon build`, `tenon run`, or the plugin for your tool ' +
  '(@tenon/compiler/vite, /esbuild, /rollup, /webpack, /jest or /register)';

export function dependency<T>(type: TypeData): Dependency<T> {
  let depth = 0;
  for (let at = type; at.args?.length; at = at.args[0]) depth++;
  if (depth > MAX_NESTING) {
    const fix = 'wrap the key once, and not the result of the last wrapping.';
    throw new TenonError([toDiagnostic(overLimit('a dependency has', MAX_NESTING, 'markers inside one another', fix))]);
  }
  return { [TYPE]: type } as unknown as Dependency<T>;
}

/** The type of a token, a dependency, or a key that the compiler filled in. */
export function carriedType(value: unknown): TypeData | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  // A user's value can be a Proxy that answers to every name, so only own properties count.
  if (Object.hasOwn(value, '$tenon')) return readRecord(value as TypeData, 'A key');
  return Object.hasOwn(value, TYPE) ? (value as { [TYPE]: TypeData })[TYPE] : undefined;
}

/** Names the kind of a value, and never the value, which may be a secret. */
export function kindOf(value: unknown): string {
  if (value === undefined || value === null) return String(value);
  if (isClass(value)) return 'a class';
  return Array.isArray(value) ? 'an array' : `${typeof value === 'object' ? 'an' : 'a'} ${typeof value}`;
}

const IMPORT_CYCLE =
  'this is usually an import cycle, in which a file runs before one that it imports. Break the cycle';

/** `where` completes "… is undefined", as in "the key of get()". */
export function toType(request: unknown, where: string, at?: SourceLocation): TypeData {
  const type = isClass(request) ? classType(request) : carriedType(request);
  if (type) return type;
  const fix =
    request === undefined
      ? `${IMPORT_CYCLE}, or name the class lazily: @Inject(() => Class), or ref(() => Class) in a list.`
      : typeof request === 'string' || typeof request === 'symbol'
        ? 'use token.for(name) for a key that a string or symbol stands for, or named(key, name) for a name.'
        : "pass a class, a token<T>('description'), or keyOf<T>().";
  throw createError('invalid-key', `${where} is ${kindOf(request)}, which is not a key.`, fix, at);
}

/** Also takes a function that returns a class, and a string or symbol that was turned into a token already. */
export function toLateType(request: unknown, where: string): TypeData {
  return toType(typeof request === 'function' && !isClass(request) ? request() : request, where);
}

export function toTypes(deps: unknown, where: string, at?: SourceLocation): TypeData[] {
  if (Array.isArray(deps)) return Array.from(deps, (dep, i) => toType(dep, `dependency ${i + 1} of ${where}`, at));
  throw createError(
    'invalid-registration',
    `the dependency list of ${where} is ${kindOf(deps)}.`,
    'pass an array.',
    at,
  );
}

export function toClass(value: unknown, where: string, at?: SourceLocation): Class {
  if (isClass(value)) return value;
  const fix =
    value === undefined
      ? `${IMPORT_CYCLE}.`
      : 'pass the class itself. To register a function, use toFactory(); for a ready value, toValue(); for another key, toAlias().';
  throw createError('invalid-registration', `${where} needs a class, and got ${kindOf(value)}.`, fix, at);
}

export function toFunction<F>(value: unknown, where: string, at?: SourceLocation): F {
  if (typeof value === 'function') return value as F;
  const fix = value === undefined ? `${IMPORT_CYCLE}.` : 'pass a function.';
  throw createError('invalid-registration', `${where} needs a function, and got ${kindOf(value)}.`, fix, at);
}

export function toName(value: unknown, where: string, at?: SourceLocation): Name {
  if (typeof value === 'string' || typeof value === 'symbol' || (typeof value === 'number' && !isNaN(value)))
    return value;
  const fix = 'pass a string, a number, a symbol or an enum member.';
  throw createError('invalid-key', `the name given to ${where} is ${kindOf(value)}.`, fix, at);
}

export function notCompiled(method: string): TenonError {
  return createError(
    'compiler-not-applied',
    `${method}<T>() was called with no key, and the compiler has not filled one in.`,
    `${COMPILER_SETUP}. Or pass a class or a token.`,
  );
}

/** The key that leads `args`. `count` is how many arguments the method has at the least, the key among them. */
export function leadingKey(args: ArrayLike<unknown>, count: number, method: string, at?: SourceLocation): TypeData {
  if (args.length < count) throw notCompiled(method);
  return toType(args[0], `the key of ${method}()`, at);
}

/** Removes the record that the compiler appends to a `@tenonCall`, and returns it. */
export function takeCall(args: unknown[]): CallData | undefined {
  const last = args[args.length - 1];
  if (typeof last === 'string') return takePackedCall(args, last);
  if (!isObject(last) || !Object.hasOwn(last, '$tenon') || !Object.hasOwn(last, 'call')) return undefined;
  args.pop();
  return readRecord(last as CallData, 'A call');
}

/** The record says whether the first argument is the compiler's, so a string that a user passes is never a key. */
function takePackedCall(args: unknown[], text: string): CallData | undefined {
  const call = PackedCall.from(text);
  if (!call || (call.isKeyed && args.length < 2)) return undefined;
  args.pop();
  if (call.isKeyed) args[0] = { $tenon: call.$tenon, id: args[0] };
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
