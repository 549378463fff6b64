/** The ids by which a key is known. The compiler and the run time can each have one for the same class or token. */
import { loosen, unify } from '../model/generics';
import { ownValue } from '../model/marks';
import type { TypeData } from '../model/metadata';
import { identityOf, serialOf } from '../model/types';
import { SCOPE_VALUE, dataOf, isClass } from './classes';
import { carriedType } from './requests';
import { idsOfToken } from './tokens';

export function idsOf(type: TypeData): readonly string[] {
  const identity = identityOf(type);
  if (!identity) return [type.id];
  if (!isClass(identity)) return [...new Set([type.id, carriedType(identity)?.id ?? type.id, ...idsOfToken(identity)])];
  const own = dataOf(identity)?.id ?? (ownValue(identity, SCOPE_VALUE) as string | undefined) ?? serialOf(identity);
  return own === type.id ? [own] : [type.id, own];
}

/** Two classes or tokens can share an id. They stay two. */
export function areRivals(a: TypeData, b: TypeData): boolean {
  const identity = b.ref && identityOf(a);
  return !!identity && identity !== (identityOf(b) ?? identity);
}

export function sameDeclaration(a: TypeData, b: TypeData): boolean {
  return !areRivals(a, b) && (a.id === b.id || idsOf(a).some((id) => idsOf(b).includes(id)));
}

/** Whether `wanted` is `key`. An argument that is left open admits any. */
export function asksFor(wanted: TypeData, key: TypeData): boolean {
  if (!sameDeclaration(wanted, key)) return false;
  return !wanted.args || !key.args || loosen(wanted).args!.every((arg, i) => key.args![i] && unify(arg, key.args![i]));
}
