/** The ids by which a key is known. The compiler and the run time can each have one for the same class or token. */
import { differInDetail, loosen, unify } from '../model/generics';
import { ownValue } from '../model/marks';
import type { TypeData } from '../model/metadata';
import { NONE, identityOf, serialOf } from '../model/types';
import { factsOf } from './class-facts';
import { SCOPE_VALUE, isClass } from './classes';
import { carriedType } from './requests';
import { idsOfToken } from './tokens';

export function idsOf(type: TypeData): readonly string[] {
  const identity = identityOf(type);
  if (!identity) return [type.id];
  if (!isClass(identity)) return [...new Set([type.id, carriedType(identity)?.id ?? type.id, ...idsOfToken(identity)])];
  const facts = factsOf(identity);
  const own = facts?.data.id ?? (ownValue(identity, SCOPE_VALUE) as string | undefined) ?? serialOf(identity);
  if (own === type.id && !facts?.otherIds) return [own];
  return [...new Set([type.id, own, ...(facts?.otherIds ?? NONE)])];
}

/** Whether two types that may share an id are known to be two, as two classes that one function made are. */
export function areRivals(a: TypeData, b: TypeData): boolean {
  if (a.unique && b.unique && a.id === b.id) return false;
  const identity = b.ref && identityOf(a);
  const other = identity && identityOf(b);
  if (other) return identity !== other;
  if (a.id !== b.id) return false;
  const differInLength = a.args !== undefined && b.args !== undefined && a.args.length !== b.args.length;
  return a.value !== b.value || differInLength || differInDetail(a, b);
}

export function sameDeclaration(a: TypeData, b: TypeData): boolean {
  return !areRivals(a, b) && (a.id === b.id || idsOf(a).some((id) => idsOf(b).includes(id)));
}

/** Whether `wanted` is `key`. An argument that is left open admits any. */
export function asksFor(wanted: TypeData, key: TypeData): boolean {
  if (!sameDeclaration(wanted, key)) return false;
  return !wanted.args || !key.args || loosen(wanted).args!.every((arg, i) => key.args![i] && unify(arg, key.args![i]));
}
