/** The lines of code that a fix offers. */
import type { Binding, Module } from '../model/binding';
import type { Name } from '../model/keys';
import type { TypeData } from '../model/metadata';
import { first, identityOf, isDeclared, nameOf, quote } from '../model/types';
import { isClass } from '../read/classes';

const isToken = (key: TypeData): boolean => identityOf(key) !== undefined && !isClass(identityOf(key));

/** A call that takes a key: a token as its argument, and anything else as its type argument. */
function call(method: string, key: TypeData): string {
  return isToken(key) ? `${method}(${nameOf(key)})` : `${method}<${nameOf(key)}>()`;
}

const registerIn = (module: Module | undefined): string => module?.dialect.register ?? 'container.register';

/** The line that makes `key` an alias of another binding's key. */
export function aliasLine(key: TypeData, { key: target }: Binding, module: Module | undefined): string {
  const isValue = target.class && !target.args;
  return `${call(registerIn(module), key)}.${isValue ? `toAlias(${nameOf(target)})` : call('toAlias', target)}`;
}

/** The line that registers a key. */
export function lineToAdd(key: TypeData, name: Name | undefined, module: Module | undefined): string {
  const named = name === undefined ? '' : `.named(${quote(name)})`;
  if (key.id === 'Array' || key.id === 'Iterable') {
    const declaration = `container.collection<${nameOf(first(key))}>([])${named}`;
    return `${call('container.append', first(key))}.to(…)${named}; or, if it may be empty, ${declaration}`;
  }
  if (key.class && !key.args) return module && !named ? nameOf(key) : `${registerIn(module)}(${nameOf(key)})${named}`;
  const isValue = !isDeclared(key) || key.id.startsWith('token#');
  return `${call(registerIn(module), key)}.${isValue ? 'toValue' : 'to'}(…)${named}`;
}
