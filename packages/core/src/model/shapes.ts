/** What can be said of two types when neither declares the other. The metadata has only the kinds of their members. */
import type { MemberData, TypeData } from './metadata';
import { NONE, isDeclared } from './types';

const PRIMITIVES = new Set('string number boolean bigint symbol void undefined null literal'.split(' '));

/** The built-in types have no `members` in the metadata, so a value of each is asked. */
const SAMPLES: Partial<Record<string, unknown>> = {
  string: '',
  number: 0,
  boolean: false,
  bigint: 0n,
  symbol: Symbol.iterator,
  object: {},
  Array: [],
  tuple: [],
  Promise: Promise.prototype,
};

/** A member that every value of a built-in type has. */
const TELLTALES: Partial<Record<string, readonly MemberData[]>> = {
  Array: [['flatMap', 'function']],
  tuple: [['flatMap', 'function']],
  Promise: [['then', 'function']],
};

export function isPrimitive(type: TypeData): boolean {
  return PRIMITIVES.has(type.id);
}

/** The primitive that all values of a type are, as `string` is for `'a'` and for an enum of strings. */
export function primitiveOf(type: TypeData): string | undefined {
  if (type.id === 'literal') return typeof type.value;
  if (isPrimitive(type)) return type.id;
  return type.supers?.find(isPrimitive)?.id;
}

export function hasMembersOf(type: TypeData, target: TypeData): boolean {
  return (target.members ?? NONE).every(([name, kind]) =>
    type.members?.some((member) => member[0] === name && (kind === 'other' || member[1] === kind)),
  );
}

const WITHOUT_MEMBERS = ['undefined', 'null', 'void', 'unknown'];

/** The metadata leaves out the members of a type that lies deep in another. */
function isDescribed(type: TypeData): boolean {
  return type.members !== undefined || type.id in SAMPLES || primitiveOf(type) !== undefined;
}

/** Whether TypeScript takes `type` for a `target`: surely, surely not, or perhaps. */
export function compareShapes(type: TypeData, target: TypeData): 'declared' | 'undecided' | 'none' {
  if (WITHOUT_MEMBERS.includes(type.id)) return type.id === 'undefined' && target.id === 'void' ? 'declared' : 'none';
  const [ours, theirs] = [primitiveOf(type), primitiveOf(target)];
  if (!isDescribed(type)) return 'undecided';
  if (target.id === 'never') return 'none';
  if (target.id === 'object') return ours ? 'none' : 'declared';
  if (theirs) return ours === theirs ? comparePrimitives(type, target) : 'none';
  return mayHaveMembers(type, TELLTALES[target.id] ?? target.members ?? NONE) ? 'undecided' : 'none';
}

/** Both types are narrower forms of one primitive, or that primitive. */
function comparePrimitives(type: TypeData, target: TypeData): 'declared' | 'undecided' | 'none' {
  if (target.id === primitiveOf(target)) return 'declared';
  if (target.aliasOf) return isPrimitive(target.aliasOf) && target.aliasOf.id !== 'literal' ? 'undecided' : 'none';
  if (target.id === 'anonymous' || type.id === 'anonymous') return 'undecided';
  if (type.aliasOf) return 'none';
  // An enum is a type of its own, but its members can stand for their values, and numbers for its members.
  if (isDeclared(type)) return target.id === 'literal' ? 'undecided' : 'none';
  return isDeclared(target) && primitiveOf(target) === 'number' ? 'undecided' : 'none';
}

function mayHaveMembers(type: TypeData, wanted: readonly MemberData[]): boolean {
  const isCallable = type.id === 'anonymous' && String(type.value).includes('=>');
  const sample = Object(SAMPLES[primitiveOf(type) ?? type.id] ?? (isCallable ? Function.prototype : {})) as object;
  return wanted.every(([name, kind]) => {
    const own = type.members?.find((member) => member[0] === name)?.[1];
    return own ? kind === 'other' || own === 'other' || own === kind : name in sample;
  });
}
