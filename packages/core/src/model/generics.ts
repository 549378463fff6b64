/** Matching and filling in generic types. */
import { shorten } from './digest';
import type { TypeData } from './metadata';
import { NONE, identityOf, isDeclared } from './types';

/** What a pattern's open places turned out to be. */
export interface Match {
  /** By the index of a type parameter. */
  readonly params: (TypeData | undefined)[];
  /** One for each `Any`, from left to right. */
  readonly captures: TypeData[];
}

export function emptyMatch(): Match {
  return { params: [], captures: [] };
}

/** Whether two types are one declaration, leaving their arguments aside. */
export function sameHead(a: TypeData, b: TypeData): boolean {
  if (a.unique && b.unique && a.id === b.id) return true;
  const identity = b.ref && identityOf(a);
  const other = identity && identityOf(b);
  if (other) return identity === other;
  return a.id === b.id && a.value === b.value && !differInDetail(a, b);
}

/** Whether what is known of two types, beyond their ids and arguments, shows that they are two. */
export function differInDetail(a: TypeData, b: TypeData): boolean {
  if (a.holders && b.holders && !a.holders.some((holder) => b.holders!.includes(holder))) return true;
  if (a.detail && b.detail) return !unify(a.detail, b.detail) && !unify(b.detail, a.detail);
  const plain = a.detail ? b : b.detail && a;
  // A missing `detail` proves nothing for a class that is passed as a value, for a type from format 1, or for a plain
  // `Promise<string>`, which matches all its aliases.
  return plain !== undefined && !plain.loose && !isDeclared(plain) && plain.id !== 'Promise';
}

/** Whether two types are the same key. `Any` equals only `Any`. */
export function sameType(a: TypeData, b: TypeData): boolean {
  const [ours, theirs] = [a.args ?? NONE, b.args ?? NONE];
  return sameHead(a, b) && ours.length === theirs.length && ours.every((arg, i) => sameType(arg, theirs[i]));
}

/** Whether `type` is a form of `pattern`, recording the open places. An `Any` in `type` fits anything. */
export function unify(pattern: TypeData, type: TypeData, match: Match = emptyMatch()): boolean {
  if (pattern.id === 'Any') return match.captures.push(type) > 0;
  if (pattern.id === 'param') {
    const bound = (match.params[pattern.value as number] ??= type);
    return bound === type || unify(bound, type);
  }
  if (type.id === 'Any') return true;
  const [wanted, given] = [pattern.args ?? NONE, type.args ?? NONE];
  return (
    sameHead(pattern, type) && wanted.length === given.length && wanted.every((arg, i) => unify(arg, given[i], match))
  );
}

/** Like {@link unify}, but a class with no arguments stands for all its forms, since a value cannot carry any. */
export function covers(pattern: TypeData, type: TypeData, match?: Match): boolean {
  return pattern.args && type.args ? unify(pattern, type, match) : sameHead(pattern, type);
}

function replace(type: TypeData, id: 'param' | 'Any', by: (place: TypeData) => TypeData): TypeData {
  if (type.id === id) return by(type);
  if (!type.args && !type.detail) return type;
  const within = (part: TypeData): TypeData => replace(part, id, by);
  const filled = { ...type, args: type.args?.map(within) };
  // An `Any` is identified by its position in `args`, so it cannot be filled in within the fields below.
  if (id === 'param') {
    filled.supers &&= filled.supers.map(within);
    filled.aliasOf &&= within(filled.aliasOf);
    filled.detail &&= within(filled.detail);
  } else filled.aliasOf = undefined;
  return shorten(filled);
}

/** Fills in type parameters. One with no argument becomes an `unresolved` type. */
export function substitute(type: TypeData, args: readonly (TypeData | undefined)[]): TypeData {
  return replace(
    type,
    'param',
    (param) =>
      args[param.value as number] ?? { id: 'unresolved', name: param.name, value: 'no type argument is given for it' },
  );
}

/** Fills in each `Any` from left to right, for as long as there are types. */
export function fillAny(type: TypeData, types: readonly TypeData[]): TypeData {
  let next = 0;
  return replace(type, 'Any', (any) => types[next++] ?? any);
}

/** In a constraint such as `Command<unknown>`, the argument admits anything. */
export function loosen(target: TypeData): TypeData {
  const open = (arg: TypeData): boolean => ['unknown', 'any', 'unresolved'].includes(arg.id);
  return target.args ? { ...target, args: target.args.map((arg) => (open(arg) ? { id: 'Any' } : arg)) } : target;
}
