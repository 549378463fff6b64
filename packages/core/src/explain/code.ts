/** The lines of code that a fix offers. */
import type { Binding, Module } from '../model/binding';
import type { Name } from '../model/keys';
import type { TypeData } from '../model/metadata';
import { bareName, first, identityOf, isDeclared, nameOf, quote } from '../model/types';
import { isClass } from '../read/classes';
import { idsOfToken, sharedNameOf } from '../read/tokens';

export function isToken(key: TypeData): boolean {
  const identity = identityOf(key);
  return identity === undefined ? key.token === true : !isClass(identity);
}

/** The prefix of the ids that `tenon check` gives to a `token.for` that no variable holds. */
const UNHELD = 'token.for#';

/** How source code names a token: by its variable, which only the compiler knows, or through `token.for`. */
export function tokenCode(key: TypeData): string {
  const value = identityOf(key);
  const held = [key.id, ...idsOfToken(value)].find((id) => !id.startsWith('token#') && !id.startsWith(UNHELD));
  if (held) return held === key.id ? bareName(key) : held.slice(held.lastIndexOf('#') + 1).replace('typeof ', '');
  const shared = key.id.startsWith(UNHELD) ? bareName(key) : sharedNameOf(value);
  if (typeof shared === 'string') return `token.for(${quote(shared)})`;
  if (shared === undefined) return /^[\w$]+$/.test(nameOf(key)) ? nameOf(key) : '…';
  const global = Symbol.keyFor(shared);
  return `token.for(${global === undefined ? '…' : `Symbol.for(${quote(global)})`})`;
}

/** Says what to put in the gap that `tokenCode` leaves, where no name for the key is known. */
function gapNote(key: TypeData): string {
  if (!isToken(key) || !tokenCode(key).includes('…')) return '';
  const shared = sharedNameOf(identityOf(key));
  return `, with the ${shared === undefined ? `token ${quote(nameOf(key))}` : `symbol ${quote((shared as symbol).description ?? '')}`} in the first gap`;
}

/** A call that takes a key: a token as its argument, and anything else as its type argument. */
function call(method: string, key: TypeData): string {
  return isToken(key) ? `${method}(${tokenCode(key)})` : `${method}<${nameOf(key)}>()`;
}

/** Whether a value is likelier to provide it than a class, as for a number, a function or an object type. */
function isPlainData(key: TypeData): boolean {
  return key.aliasOf ? isPlainData(key.aliasOf) : !isDeclared(key);
}

const registerIn = (module: Module | undefined): string => module?.dialect.register ?? 'container.register';

/** The line that makes `key` an alias of another binding's key. */
export function aliasLine(key: TypeData, { key: target }: Binding, module: Module | undefined): string {
  const isValue = target.class && !target.args;
  return `${call(registerIn(module), key)}.${isValue ? `toAlias(${nameOf(target)})` : call('toAlias', target)}`;
}

/** The line that registers a class under a key. */
export function classLine(key: TypeData, cls: string, module: Module | undefined): string {
  return `${call(registerIn(module), key)}.to(${cls})`;
}

/** The line that makes `key` an alias of a class that is registered as itself. */
export function classAliasLine(key: TypeData, cls: string, module: Module | undefined): string {
  return `${call(registerIn(module), key)}.toAlias(${cls})`;
}

/** The line that registers a key. */
export function lineToAdd(key: TypeData, name: Name | undefined, module: Module | undefined): string {
  const named = name === undefined ? '' : `.named(${quote(name)})`;
  if (key.id === 'Array' || key.id === 'Iterable') {
    const declaration = `container.collection<${nameOf(first(key))}>([])${named}`;
    return `${call('container.append', first(key))}.to(…)${named}; or, if it may be empty, ${declaration}`;
  }
  if (key.class && !key.args) return module && !named ? nameOf(key) : `${registerIn(module)}(${nameOf(key)})${named}`;
  const isValue = isToken(key) || isPlainData(key);
  return `${call(registerIn(module), key)}.${isValue ? 'toValue' : 'to'}(…)${named}${gapNote(key)}`;
}
