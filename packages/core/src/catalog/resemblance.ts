/** Finds the binding that a key nearly matches. */
import type { Binding } from '../model/binding';
import { canonicalOf } from '../model/digest';
import { sameType } from '../model/generics';
import { groupBy } from '../model/group-by';
import type { TypeData } from '../model/metadata';
import { isPrimitive } from '../model/shapes';
import { viewedType } from '../model/spellings';
import { NONE, isDeclared } from '../model/types';
import type { Catalog } from './catalog';
import { applyTo } from './matching';

/** `type Port = number` and `type Size = number` are one type to TypeScript, and two keys on purpose. */
function namesPrimitive(type: TypeData): boolean {
  return type.aliasOf ? namesPrimitive(type.aliasOf) : isPrimitive(type);
}

/**
 * Gives the search for the binding of what a type is a view of, as `Readonly<Config>` is of `Config`; or of the same
 * type in another spelling; or of a member of an object type that has no name.
 */
export function resemblesOf(catalog: Catalog): (wanted: TypeData) => Binding | undefined {
  let bySpelling: Map<string, Binding[]> | undefined;
  const bindingOf = (key: TypeData): Binding | undefined =>
    isDeclared(key) ? catalog.related(key).find((binding) => applyTo(binding, key)) : undefined;
  const respelt = (wanted: TypeData): Binding | undefined => {
    if (namesPrimitive(wanted)) return undefined;
    const services = (): Binding[] => catalog.all().filter((binding) => binding.role === 'service' || binding.isPart);
    bySpelling ??= groupBy(services(), ({ key }) => canonicalOf(key));
    return bySpelling.get(canonicalOf(wanted))?.find(({ key }) => !sameType(key, wanted));
  };
  return function resembles(wanted): Binding | undefined {
    const viewed = viewedType(wanted);
    if (viewed) return bindingOf(viewed) ?? resembles(viewed) ?? respelt(wanted);
    const parts = wanted.id === 'anonymous' || wanted.id === 'intersection' ? (wanted.args ?? NONE) : NONE;
    return respelt(wanted) ?? parts.map(bindingOf).find(Boolean);
  };
}
