/** Whether a type meets a constraint, or the key of `implementing` or `initialize`. */
import { canonicalOf, isShortened, shorten } from './digest';
import { covers, emptyMatch, loosen, sameHead, substitute, unify, type Match } from './generics';
import type { TypeData, TypeParameterData, Variance } from './metadata';
import { compareShapes, hasMembersOf, isPrimitive, primitiveOf } from './shapes';
import { viewedType } from './spellings';
import { NONE, first, isDeclared, isOpen } from './types';

/**
 * - `declared`: the type says so, with `extends` or `implements`.
 * - `shape`: it has the members, but does not say so.
 * - `undecided`: TypeScript may accept it, and the metadata cannot tell.
 * - `none`: it does not fit.
 */
export type Fit = 'declared' | 'shape' | 'undecided' | 'none';

const BEST_FIRST: readonly Fit[] = ['declared', 'shape', 'undecided', 'none'];

function best(fits: readonly Fit[]): Fit {
  return BEST_FIRST.find((fit) => fits.includes(fit)) ?? 'none';
}

function worst(fits: readonly Fit[]): Fit {
  return BEST_FIRST.findLast((fit) => fits.includes(fit)) ?? 'declared';
}

/** How `type` meets `target`. What the type parameters in `target` turn out to be is recorded in `match`. */
export function fitOf(type: TypeData, target: TypeData, match: Match = emptyMatch()): Fit {
  return compare(type, target, { match, depth: 0 });
}

interface Comparison {
  readonly match: Match;
  /** How many type arguments deep the two types are. */
  readonly depth: number;
}

/** Bases can lead to ever new arguments, as in `interface Tree<T> extends List<Tree<Box<T>>>`. */
const MAX_DEPTH = 8;

const ADMITS_ALL = new Set(['unknown', 'any', 'unresolved', 'Any']);

function compare(type: TypeData, target: TypeData, comparison: Comparison): Fit {
  if (ADMITS_ALL.has(target.id) || fitsAll(type)) return 'declared';
  if (target.id === 'param') return compare(type, comparison.match.params[target.value as number] ?? type, comparison);
  if (comparison.depth > MAX_DEPTH) return 'undecided';

  const declared = compareDeclared(type, target, comparison);
  if (declared === 'declared') return declared;
  const indirect = best([compareParts(type, target, comparison), compareAliases(type, target, comparison)]);
  if (declared) return best([declared, indirect]);
  if (alternativesOf(type) ?? alternativesOf(target) ?? target.id === 'intersection') return indirect;
  return best([indirect, comparison.depth ? compareShapes(type, target) : compareUndeclared(type, target)]);
}

function fitsAll({ id, name }: TypeData): boolean {
  return id === 'Any' || id === 'any' || id === 'never' || (id === 'unresolved' && name === 'any');
}

/** Undefined if the type declares no form of the target. */
function compareDeclared(type: TypeData, target: TypeData, comparison: Comparison): Fit | undefined {
  const forms = [type, ...(type.supers ?? NONE)];
  const attempts = [compareExactly, compareArguments];
  let found: Fit | undefined;
  for (const attempt of attempts) {
    for (const form of forms.filter((each) => sameHead(each, target))) {
      const match = { params: [...comparison.match.params], captures: [] };
      const fit = attempt(form, target, { ...comparison, match }, form !== type);
      if (fit === 'declared') Object.assign(comparison.match.params, match.params);
      if (fit === 'declared') return fit;
      found = best([fit, found ?? 'none']);
    }
  }
  return found;
}

function compareExactly(form: TypeData, target: TypeData, { match, depth }: Comparison): Fit {
  return covers(depth ? target : loosen(target), form, match) ? 'declared' : 'none';
}

const COVARIANT = new Set(['Array', 'Iterable', 'Promise', 'Lazy', 'tuple']);

/** `isBase` says that the form is only a base of the type, whose own members can be narrower than the base's. */
function compareArguments(form: TypeData, target: TypeData, comparison: Comparison, isBase: boolean): Fit {
  if (alternativesOf(target) ?? target.id === 'intersection') return 'none';
  const [given, wanted] = [form.args ?? NONE, (comparison.depth ? target : loosen(target)).args ?? NONE];
  if (given.length !== wanted.length) return wanted.some(({ id }) => id === 'Optional') ? 'undecided' : 'none';
  const variances = target.variance ?? form.variance;
  const inner = { ...comparison, depth: comparison.depth + 1 };
  return worst(
    wanted.map((arg, index) => {
      if (unify(arg, given[index], comparison.match)) return 'declared';
      const variance = COVARIANT.has(target.id) ? 'out' : (variances?.[index] ?? 'unknown');
      return compareArgument(given[index], arg, variance, inner, isBase);
    }),
  );
}

function compareArgument(
  given: TypeData,
  open: TypeData,
  variance: Variance,
  comparison: Comparison,
  isBase: boolean,
): Fit {
  const wanted = open.id === 'param' ? (comparison.match.params[open.value as number] ?? open) : open;
  if (given.id === 'param') return 'undecided';
  const forward = compare(given, wanted, comparison);
  const backward = compare(wanted, given, { ...comparison, match: emptyMatch() });
  const [either, both] = [best([forward, backward]), worst([forward, backward])];
  const fit = { out: forward, in: backward, either, both, unknown: best([both, 'undecided']) }[variance];
  return fit === 'none' && isBase && either !== 'none' ? 'undecided' : fit;
}

/** The members of a union, in any of the ways in which one is written. */
function alternativesOf(type: TypeData): readonly TypeData[] | undefined {
  if (type.id === 'Optional') return [first(type), { id: 'undefined' }];
  if (type.id === 'Nullable') return [first(type), { id: 'null' }];
  return type.id === 'union' ? type.args : undefined;
}

function compareParts(type: TypeData, target: TypeData, comparison: Comparison): Fit {
  const [ours, theirs] = [alternativesOf(type), alternativesOf(target)];
  if (ours) return worst(ours.map((part) => compare(part, target, comparison)));
  if (target.id === 'intersection') return worst(target.args!.map((part) => compare(type, part, comparison)));
  if (theirs && isShortened(type) && primitiveOf(type)) return compareLongUnion(type, theirs);
  if (theirs) return best(theirs.map((part) => compare(type, part, comparison)));
  if (type.id === 'tuple' && (target.id === 'Array' || target.id === 'Iterable')) {
    const inner = { ...comparison, depth: comparison.depth + 1 };
    return worst((type.args ?? NONE).map((element) => compare(element, first(target), inner)));
  }
  if (type.id === 'Array' && target.id === 'Iterable') return compare({ ...type, id: target.id }, target, comparison);
  if (type.id !== 'intersection') return 'none';
  // The parts can have between them the members that none has alone.
  const members = type.args!.flatMap((part) => part.members ?? NONE);
  const whole = { id: 'whole', members, supers: type.args!.flatMap((part) => [part, ...(part.supers ?? NONE)]) };
  return best([...type.args!, whole].map((part) => compare(part, target, comparison)));
}

/**
 * A long union of literals has been replaced by a digest, so this compares it with the digest of the target's literals.
 */
function compareLongUnion(type: TypeData, alternatives: readonly TypeData[]): Fit {
  const literals = shorten<TypeData>({ id: 'union', args: alternatives.filter(({ id }) => id === 'literal') });
  return sameHead(type, literals) || alternatives.some(({ id }) => id === primitiveOf(type)) ? 'declared' : 'undecided';
}

function compareAliases(type: TypeData, target: TypeData, comparison: Comparison): Fit {
  const viewed = viewedType(target);
  // `Required<T>` asks for more than `T` does.
  const isLooser = viewed && ![target.id, target.aliasOf?.id].includes('globalThis#Required');
  return best([
    compareAsItsBody(type, target, comparison),
    compareWithBody(type, target, comparison),
    isLooser ? compare(type, viewed, comparison) : 'none',
  ]);
}

function compareAsItsBody({ aliasOf: body }: TypeData, target: TypeData, comparison: Comparison): Fit {
  if (!body) return 'none';
  if (body.id !== 'digest') return compare(body, target, comparison);
  // The digest of a long union does not say what its members are.
  return body.name === 'union' && alternativesOf(target) ? 'undecided' : 'none';
}

function compareWithBody(type: TypeData, target: TypeData, comparison: Comparison): Fit {
  const body = target.aliasOf;
  if (!body) return 'none';
  // An alias of a primitive or an object type is a key of its own, which may be meant to exclude its lookalikes.
  const isOwnKey = isPrimitive(body) || body.id === 'anonymous' || body.id === 'digest';
  if (!isOwnKey) return compare(type, body, comparison);
  return comparison.depth && canonicalOf(type) === canonicalOf(target) ? 'undecided' : 'none';
}

/** How a type that declares nothing of the target meets it all the same. */
function compareUndeclared(type: TypeData, target: TypeData): Fit {
  if (target.id === 'object') return isPrimitive(type) ? 'none' : 'declared';
  if (isPrimitive(target)) return primitiveOf(type) === target.id ? 'declared' : 'none';
  if (!isDeclared(target)) return compareWithUnnamed(type, target);
  if (target.members?.length && hasMembersOf(type, target)) return 'shape';
  // A class that was not compiled has a serial number for its id, and may implement any interface.
  const isUnknown = type.id.startsWith('#') || type.incomplete;
  return isUnknown && !target.ref ? 'undecided' : 'none';
}

/** Nothing can declare an object type that has no name, so there the members are all that counts. */
function compareWithUnnamed(type: TypeData, target: TypeData): Fit {
  const isObjectType = target.id === 'anonymous' && (!isShortened(target) || target.members?.length);
  return isObjectType && type.id !== 'literal' && hasMembersOf(type, target) ? 'declared' : compareShapes(type, target);
}

/**
 * The keys under which a class with this type counts as a `target`: the forms of it that the class declares. If it only
 * declares a narrower one, as `Change<User>` is for `Change<Entity>`, the key is the target itself.
 */
export function formsFor(type: TypeData, target: TypeData): TypeData[] {
  const forms = [type, ...(type.supers ?? NONE)];
  const exact = forms.filter((form) => covers(target, form));
  if (exact.length || fitOf(type, target) !== 'declared') return exact;
  if (!isOpen(target)) return [target];
  return forms.filter((form) => sameHead(form, target) && fitOf({ ...form, supers: NONE }, target) === 'declared');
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
