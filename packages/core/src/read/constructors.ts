/** Which constructor runs when a class is built, and what can be told of one that was not compiled. */
import type { Callback, Class } from '../model/binding';
import type { ParameterData } from '../model/metadata';
import { NONE, findPart } from '../model/types';
import { baseOf, dataOf } from './classes';
import { mapTypes } from './fields';
import { inherit, reflect, type Ancestor } from './lineage';

const sourceTextOf = (fn: Class | Callback): string => Function.prototype.toString.call(fn);

/** The nearest class that has a constructor of its own, or else the furthest. */
export function constructorOwner(lineage: readonly Ancestor[]): Ancestor {
  return lineage.find(hasConstructor) ?? lineage.at(-1)!;
}

function hasConstructor({ cls, data }: Ancestor): boolean {
  if (data) return data.parameters !== undefined;
  if (cls.length > 0 || reflect('design:paramtypes', cls)) return true;
  // A length of 0 is either no constructor or one that needs nothing. A compiler that lowers fields adds one
  // that only passes its arguments on, which counts as none.
  const source = sourceTextOf(cls);
  if (!/\bconstructor\s*\(/.test(source) || /\bsuper\s*\(\s*\.\.\./.test(source)) return false;
  // The word can also stand in a string or an inner class. The constructor of a subclass has to call `super`.
  return !/^class\b[^{]*\bextends\b/.test(source) || /\bsuper\s*\(/.test(source);
}

/** The parameters of the owner's constructor, in terms of the class being built. Undefined if they are not known. */
export function declaredParameters(
  lineage: readonly Ancestor[],
  owner: Ancestor,
): readonly ParameterData[] | undefined {
  const { cls, data } = owner;
  // A dependency list picks an overload, so the parameters of another one say nothing about it.
  if (data?.overloaded) return undefined;
  const own = data && inTermsOf(owner, data.parameters ?? NONE);
  if (own ? !own.some(isUnresolved) : cls.length === 0 || reflect('design:paramtypes', cls)) return own;

  // A function made the class, and only its subclasses know what that function's type parameters stand for.
  const subclass = lineage.slice(0, lineage.indexOf(owner) + 1).find((each) => dataOf(each.cls)?.inheritedParameters);
  const seen = subclass && inTermsOf(subclass, dataOf(subclass.cls)!.inheritedParameters!);
  if (!own || seen?.length !== own.length) return own ?? seen;
  return own.map((parameter, index) => (isUnresolved(parameter) ? seen[index] : parameter));
}

function inTermsOf(ancestor: Ancestor, parameters: readonly ParameterData[]): readonly ParameterData[] {
  return ancestor.args ? parameters.map((each) => mapTypes(each, (type) => inherit(type, ancestor))) : parameters;
}

function isUnresolved({ type }: ParameterData): boolean {
  return findPart(type, 'unresolved') !== undefined;
}

/** Without the compiler, only the source text tells `...rules` from `rules = []`. */
export function hasRest(fn: Class | Callback): boolean {
  return /(^(?!class\b)[^(]*|\bconstructor\s*)\([^)]*\.\.\.[\w$]+\s*\)/.test(sourceTextOf(fn));
}

/**
 * Whether a class with no metadata may need something, although its `length` is 0: it takes any arguments and passes
 * them to no base that is known, as a wrapper does.
 */
export function hidesItsNeeds(cls: Class): boolean {
  if (cls.length > 0 || dataOf(cls)) return false;
  const source = sourceTextOf(cls);
  if (baseOf(cls)) return /\bsuper\s*\((?!\s*\.\.\.)/.test(source) && hasRest(cls);
  return hasRest(cls) || /^function\b[^]*\barguments\b/.test(source);
}
