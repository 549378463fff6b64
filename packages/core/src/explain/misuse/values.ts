/** The errors for an argument of the wrong kind. `where` says which one, as in "the key of get()". */
import { TenonError, createError } from '../../diagnostics/error';
import { toDiagnostic } from '../../diagnostics/fault';
import { kindOf } from '../../diagnostics/kind-of';
import { MAX_NESTING, overLimit } from '../../diagnostics/limits';
import type { SourceLocation, TypeData } from '../../model/metadata';
import { nameOf } from '../../model/types';

type At = SourceLocation | undefined;

const IMPORT_CYCLE =
  'this is usually an import cycle, in which a file runs before one that it imports. Break the cycle';

function fixForKey(given: unknown): string {
  if (given === undefined) {
    return `${IMPORT_CYCLE}, or name the class lazily: @Inject(() => Class), or ref(() => Class) in a list.`;
  }
  return typeof given === 'string' || typeof given === 'symbol'
    ? 'use token.for(name) for a key that a string or symbol stands for, or named(key, name) for a name.'
    : "pass a class, a token<T>('description'), or keyOf<T>().";
}

export function notAKey(given: unknown, where: string, at: At): TenonError {
  return createError('invalid-key', `${where} is ${kindOf(given)}, which is not a key.`, fixForKey(given), at);
}

export function notAList(given: unknown, where: string, at: At): TenonError {
  const message = `the dependency list of ${where} is ${kindOf(given)}.`;
  return createError('invalid-registration', message, 'pass an array.', at);
}

export function notAClass(given: unknown, where: string, at: At): TenonError {
  const fix =
    given === undefined
      ? `${IMPORT_CYCLE}.`
      : 'pass the class itself. To register a function, use toFactory(); for a ready value, toValue(); for another key, toAlias().';
  return createError('invalid-registration', `${where} needs a class, and got ${kindOf(given)}.`, fix, at);
}

export function notAFunction(given: unknown, where: string, at: At): TenonError {
  const fix = given === undefined ? `${IMPORT_CYCLE}.` : 'pass a function.';
  return createError('invalid-registration', `${where} needs a function, and got ${kindOf(given)}.`, fix, at);
}

export function notAName(given: unknown, where: string, at: At): TenonError {
  const fix = 'pass a string, a number, a symbol or an enum member.';
  return createError('invalid-key', `the name given to ${where} is ${kindOf(given)}.`, fix, at);
}

export function notADescription(given: unknown, method: string, at: At): TenonError {
  const fix = `pass a string, as in ${method}<Db>('db').`;
  return createError('invalid-key', `${method}() got ${kindOf(given)}.`, fix, at);
}

export function tooManyMarkers(): TenonError {
  const fix = 'wrap the key once, and not the result of the last wrapping.';
  return new TenonError([toDiagnostic(overLimit('a dependency has', MAX_NESTING, 'markers inside one another', fix))]);
}

/** Completes "… is not a key:", as the compiler's clauses do. */
export const NAME_WITHOUT_VALUE = 'the symbol that is its name has no value yet, as in an import cycle';

/** Why a key is not known, as a clause. `part` is the key itself, or the type argument that could not be read. */
export function reasonAbout(key: TypeData, part: TypeData): string {
  const why = part.id === 'param' ? 'it is a type parameter, which is erased' : String(part.value);
  if (part === key) return why;
  return nameOf(part) === 'any' ? 'it has any as a type argument' : `as for ${nameOf(part)}, ${why}`;
}
