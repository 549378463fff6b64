/** Matching and filling in generic types. */
import type { TypeData, TypeParameterData } from './metadata';
import { NONE, identityOf } from './types';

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
  const identity = b.ref && identityOf(a);
  const other = identity && identityOf(b);
  return other ? identity === other : a.id === b.id && a.value === b.value;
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

function replace(type: TypeData, id: string, by: (place: TypeData) => TypeData): TypeData {
  if (type.id === id) return by(type);
  if (!type.args) return type;
  const within = (part: TypeData): TypeData => replace(part, id, by);
  return { ...type, args: type.args.map(within), supers: id === 'param' ? type.supers?.map(within) : type.supers };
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

/** `shape` means that the type has the members, but does not say so with `extends` or `implements`. */
export type Fit = 'declared' | 'shape' | 'none';

const PRIMITIVES = new Set('string number boolean bigint symbol void undefined null literal'.split(' '));

/** How `type` meets `target`: a constraint, or the key of `implementing` or `initialize`. */
export function fitOf(type: TypeData, target: TypeData, match: Match = emptyMatch()): Fit {
  if (type.id === 'Any' || target.id === 'unknown' || target.id === 'any' || target.id === 'unresolved') {
    return 'declared';
  }
  if (target.id === 'param') return fitOf(type, match.params[target.value as number] ?? type);
  for (const candidate of [type, ...(type.supers ?? NONE)]) {
    const attempt = { params: [...match.params], captures: [] };
    if (!covers(loosen(target), candidate, attempt)) continue;
    Object.assign(match.params, attempt.params);
    return 'declared';
  }
  const each = (parts: TypeData, fit: (part: TypeData) => Fit): Fit[] => parts.args!.map(fit);
  if (type.id === 'union') return worst(each(type, (part) => fitOf(part, target, match)));
  if (target.id === 'intersection') return worst(each(target, (part) => fitOf(type, part, match)));
  if (target.id === 'union') return best(each(target, (part) => fitOf(type, part, match)));
  if (type.id === 'intersection') {
    // The parts can have between them the members that none has alone.
    const members = type.args!.flatMap((part) => part.members ?? NONE);
    const whole = { id: 'whole', members, supers: type.args!.flatMap((part) => [part, ...(part.supers ?? NONE)]) };
    return best([...each(type, (part) => fitOf(part, target, match)), fitOf(whole, target, match)]);
  }
  if (target.id === 'object') return PRIMITIVES.has(type.id) ? 'none' : 'declared';
  if (type.id === 'literal') return typeof type.value === target.id ? 'declared' : 'none';

  const hasMembers = (target.members ?? NONE).every(([name, kind]) =>
    type.members?.some((member) => member[0] === name && (kind === 'other' || member[1] === kind)),
  );
  // Nothing can declare a type that has no name, so there the shape is all that counts.
  if (target.id === 'anonymous') return hasMembers ? 'declared' : 'none';
  const declaresAnotherForm = type.supers?.some((parent) => sameHead(parent, target));
  return hasMembers && target.members?.length && !declaresAnotherForm ? 'shape' : 'none';
}

/** In a constraint such as `Command<unknown>`, the argument admits anything. */
export function loosen(target: TypeData): TypeData {
  const open = (arg: TypeData): boolean => ['unknown', 'any', 'unresolved'].includes(arg.id);
  return target.args ? { ...target, args: target.args.map((arg) => (open(arg) ? { id: 'Any' } : arg)) } : target;
}

function best(fits: Fit[]): Fit {
  return fits.includes('declared') ? 'declared' : fits.includes('shape') ? 'shape' : 'none';
}

function worst(fits: Fit[]): Fit {
  return fits.includes('none') ? 'none' : fits.includes('shape') ? 'shape' : 'declared';
}

/** A constraint that a type argument does not meet by declaration. */
export interface Unmet {
  readonly fit: Fit;
  readonly type: TypeData;
  readonly constraint: TypeData;
}

/** Checks the matched arguments against their constraints, which can settle further parameters, then fills in defaults. */
export function constrain(parameters: readonly TypeParameterData[], match: Match): Unmet | undefined {
  let unmet: Unmet | undefined;
  parameters.forEach(({ constraint }, index) => {
    const type = match.params[index];
    if (!type || !constraint) return;
    const fit = fitOf(type, constraint, match);
    if (fit !== 'declared' && unmet?.fit !== 'none') unmet = { fit, type, constraint };
  });
  parameters.forEach((parameter, index) => {
    match.params[index] ??= parameter.default && substitute(parameter.default, match.params);
  });
  return unmet;
}
