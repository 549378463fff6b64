import type { Fault } from '../diagnostics/fault';
import type { Binding, Condition } from '../model/binding';
import { sameHead } from '../model/generics';
import type { TypeData } from '../model/metadata';
import { first, isOpen, labelOf, textOf } from '../model/types';
import { ownLifetime } from '../read/definition';
import type { Catalog } from './catalog';
import { applyTo } from './matching';

export function nothingToOverride({ key, name, location }: Binding, hints: readonly string[] = []): Fault {
  return {
    code: 'missing-binding',
    message: `override() has nothing to replace: nothing is registered for ${labelOf(key, name)}.`,
    hints,
    fix: key.scopeValue
      ? `a scope supplies it, so give yours with scope.set<${labelOf(key, undefined)}>(value).`
      : 'check the key and its name, or use register() to add a new binding.',
    location,
  };
}

function sameConditions(a: readonly Condition[], b: readonly Condition[]): boolean {
  const subject = (each: Condition): unknown => (each.kind === 'when' ? each.test : each.cls);
  return a.length === b.length && a.every((each, i) => each.kind === b[i].kind && subject(each) === subject(b[i]));
}

/** Whether every form of `narrow` is one of `wide`. */
function includes(wide: TypeData, narrow: TypeData): boolean {
  if (wide.id === 'Any') return true;
  return (
    sameHead(wide, narrow) && (wide.args ?? []).every((arg, i) => narrow.args?.[i] && includes(arg, narrow.args[i]))
  );
}

/** Whether one binding can take the place of both, as for several forms of a generic. */
function samePlace(a: Binding, b: Binding): boolean {
  return a.module === b.module && a.fallback === b.fallback && sameConditions(a.conditions, b.conditions);
}

/** Puts an override in the place of each binding of its key and name. */
export function applyOverride(catalog: Catalog, override: Binding): void {
  const { key, name, conditions } = override;
  const answers = (binding: Binding): boolean =>
    binding.role === 'service' && binding.name === name && applyTo(binding, key) !== undefined;
  const services = catalog.near(key, name).filter(answers);
  const isSameForm = (binding: Binding): boolean =>
    isOpen(key) ? isOpen(binding.key) && includes(key, binding.key) : textOf(binding.key) === textOf(key) || !key.args;
  const replaced = services.filter(
    (binding) => isSameForm(binding) && (!conditions.length || sameConditions(conditions, binding.conditions)),
  );
  const parts = key.id === 'Array' ? catalog.partsOf(first(key), name) : [];

  if (!services.length && !parts.length) {
    const named = name === undefined && catalog.related(key).some((binding) => binding.name !== undefined);
    catalog.faults.push(nothingToOverride(override, named ? ['It has named bindings. Add .named(name).'] : []));
    return;
  }
  const places = replaced.filter((binding) => replaced.find((other) => samePlace(binding, other)) === binding);
  const group = places.length > 1 ? {} : undefined;
  const inPlaceOf = (original: Binding | undefined, changes: Partial<Binding>): Binding => {
    const kept = !override.lifetime && original?.provider?.kind !== 'alias' ? original : undefined;
    const lifetime =
      kept && !(kept.longestSafeLifetime && !ownLifetime(kept)) ? catalog.lifetimeOf(kept) : override.lifetime;
    const binding = override.with({
      lifetime,
      tag: kept ? kept.tag : override.tag,
      longestSafeLifetime: kept?.longestSafeLifetime ?? false,
      metadata: override.metadata ?? original?.metadata,
      module: original?.module,
      group,
      ...changes,
    });
    catalog.add(binding);
    return binding;
  };
  for (const place of places) {
    const binding = inPlaceOf(place, { conditions: place.conditions, fallback: place.fallback });
    for (const original of replaced) if (samePlace(original, place)) catalog.replace(original, binding);
  }
  // It is narrower than what was there, so it wins without removing that. An array wins over the parts likewise.
  if (!replaced.length) inPlaceOf(services[0], {});
  for (const part of parts) if (!isOpen(part.key)) catalog.replace(part, override);
}
