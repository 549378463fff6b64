/**
 * Inside the core, every key and every dependency is a {@link TypeData}, whether the compiler wrote it or a
 * helper such as `lazy()` did. The core adds a few ids: `value` for a constant, `binding` for a binding that is
 * in no container, `inner` for what a decorator wraps, and `InModule` for a request made from within a module.
 */
import type { Name } from './keys';
import { MARKERS } from './marker-table';
import type { TypeData } from './metadata';

export const NONE: readonly never[] = [];
export const ANY: TypeData = { id: 'Any' };

export function wrap(id: string, type: TypeData, value?: unknown): TypeData {
  return { id, args: [type], value };
}

export function first(type: TypeData): TypeData {
  return type.args![0];
}

/** The key under any depth of `Lazy`, `Factory` and the like. */
export function unwrap(type: TypeData): TypeData {
  while (MARKERS.get(type.id)?.wraps === 'one') type = first(type);
  return type;
}

export function isMarker(type: TypeData): boolean {
  return MARKERS.has(type.id);
}

/** Whether it is a key with no need of a name. `string` and `{ a: 1 }` are not. */
export function isDeclared(type: TypeData): boolean {
  return type.id.includes('#');
}

/** The type, or the first argument at any depth, that has this id. */
export function findPart(type: TypeData, id: string): TypeData | undefined {
  if (type.id === id) return type;
  for (const arg of type.args ?? NONE) {
    const found = findPart(arg, id);
    if (found) return found;
  }
  return type.detail && findPart(type.detail, id);
}

export function isOpen(type: TypeData): boolean {
  return type.args !== undefined && (findPart(type, 'Any') ?? findPart(type, 'param')) !== undefined;
}

export function depthOf(type: TypeData): number {
  return 1 + Math.max(0, ...(type.args ?? NONE).map(depthOf));
}

/** The class, token or symbol behind a type, if it is at hand. */
export function identityOf(type: TypeData): unknown {
  try {
    return type.ref?.();
  } catch {
    // Its module has not finished loading. The id still names it.
    return undefined;
  }
}

const objectSerials = new WeakMap<object, number>();
const symbolSerials = new Map<symbol, number>();
let lastSerial = 0;

/** Text that is equal for equal values, and for objects and symbols only if they are the same one. */
export function serialOf(value: unknown): string {
  if (typeof value !== 'symbol' && !isObject(value)) return JSON.stringify(typeof value + String(value));
  const serials = (typeof value === 'symbol' ? symbolSerials : objectSerials) as WeakMap<object, number>;
  if (!serials.has(value as object)) serials.set(value as object, ++lastSerial);
  return `#${serials.get(value as object)}`;
}

/** The names of a disposer, the preferred one first. Not every browser has the symbols yet. */
export const DISPOSERS: readonly PropertyKey[] = [Symbol.asyncDispose, Symbol.dispose, 'dispose'].filter(Boolean);

export function isObject(value: unknown): value is object {
  return typeof value === 'function' || (typeof value === 'object' && value !== null);
}

/** Canonical text. With `exact`, two classes that share one declaration differ too. */
export function textOf(type: TypeData, exact = false): string {
  let text = type.value === undefined ? type.id : type.id + serialOf(type.value);
  if (type.ref && (exact || type.id === 'Named')) text += serialOf(identityOf(type));
  if (type.detail) text += `~(${textOf(type.detail)})`;
  if (exact && (type.loose ?? type.holders)) text += `~${String(type.holders)}`;
  return type.args?.length ? `${text}<${type.args.map((arg) => textOf(arg, exact)).join()}>` : text;
}

/** Text for an index. It is equal for all types that can be the same, and `sameType` says which of those are. */
export function looseTextOf(type: TypeData): string {
  const text = type.value === undefined ? type.id : type.id + serialOf(type.value);
  return type.args?.length ? `${text}<${type.args.map(looseTextOf).join()}>` : text;
}

/** The name that a `Named` marker carries. */
export function nameIn(named: TypeData): Name {
  return (named.value ?? identityOf(named)) as Name;
}

export function quote(name: unknown): string {
  return typeof name === 'string' ? JSON.stringify(name) : String(name);
}

export function bareName(type: { readonly id: string; readonly name?: string }): string {
  return type.name ?? type.id.slice(type.id.indexOf('#') + 1);
}

/** How the types that have a syntax of their own are written, given the names of their arguments. */
const NOTATIONS: Partial<Record<string, (args: string[], type: TypeData) => string>> = {
  literal: (_, { value }) => quote(value),
  union: (args) => args.join(' | '),
  intersection: (args) => args.join(' & '),
  tuple: (args) => `[${args.join(', ')}]`,
  Array: ([element]) => `${element}[]`,
  Optional: ([type]) => `${type} | undefined`,
  Nullable: ([type]) => `${type} | null`,
  InModule: ([type]) => type,
  Named: ([key], type) => `Named<${key}, ${quote(nameIn(type))}>`,
  Factory: ([key, ...given]) => `Factory<${key}${given.length ? `, [${given.join(', ')}]` : ''}>`,
};

/** The type as a user would write it. */
export function nameOf(type: TypeData): string {
  if (type.id === 'anonymous' || type.id === 'unresolved') return bareName(type);
  const args = (type.args ?? NONE).slice(0, type.defaults ? -type.defaults : undefined).map(nameOf);
  return NOTATIONS[type.id]?.(args, type) ?? bareName(type) + (args.length ? `<${args.join(', ')}>` : '');
}

/** A key with its name, for messages. */
export function labelOf(type: TypeData, name: Name | undefined): string {
  return nameOf(type) + (name === undefined ? '' : ` named ${quote(name)}`);
}
