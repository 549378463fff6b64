/** Bindings for keys that are registered nowhere. */
import type { Catalog } from '../catalog/catalog';
import { Binding, type FactoryProvider } from '../model/binding';
import type { Name } from '../model/keys';
import type { TypeData } from '../model/metadata';
import { looseTextOf, serialOf } from '../model/types';
import { sameType } from '../model/generics';
import { PlanningFailure } from './planning';

/** What each function given to `fillMissing` has answered. It is asked once, however many plans are made. */
const fillings = new WeakMap<Binding, Map<string, Binding[]>>();

/** A binding of the value that the container's `fillMissing` function gives for a key, if it gives one. */
export function filledBinding(catalog: Catalog, key: TypeData, name: Name | undefined): Binding | undefined {
  const { filler } = catalog;
  if (!filler) return undefined;
  if (!fillings.has(filler)) fillings.set(filler, new Map());
  const answers = fillings.get(filler)!;
  const text = looseTextOf(key) + serialOf(name);
  const known = answers.get(text)?.find((binding) => sameType(binding.key, key));
  if (known) return known;

  let value: unknown;
  try {
    value = (filler.provider as FactoryProvider).fn(catalog.keyOf(key), name);
  } catch (error) {
    throw new PlanningFailure({ kind: 'threw', by: 'fillMissing', binding: filler, context: { error } });
  }
  if (value === undefined) return undefined;
  const binding = filler.with({ role: 'service', key, name, provider: { kind: 'value', value } });
  answers.set(text, [...(answers.get(text) ?? []), binding]);
  return binding;
}

/** The bindings of the types that scopes supply with no registration. A container shares them with its children. */
export class ScopeValues {
  private readonly bindings = new Map<string, Binding>();

  bindingOf(key: TypeData): Binding {
    if (!this.bindings.has(key.id)) {
      this.bindings.set(key.id, new Binding('service', key, undefined).with({ provider: { kind: 'scope-value' } }));
    }
    return this.bindings.get(key.id)!;
  }
}
