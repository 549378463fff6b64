/** Puts an override in the place of each binding that it names. */
import type { Binding, Condition, Group } from '../model/binding';
import { sameHead, sameType } from '../model/generics';
import { groupBy } from '../model/group-by';
import type { TypeData } from '../model/metadata';
import { NONE, first, isOpen, nameIn, serialOf, textOf } from '../model/types';
import { classType } from '../read/classes';
import { ownLifetime } from '../read/definition';
import { sameDeclaration } from '../read/identity';
import type { Catalog } from './catalog';
import { applyTo } from './matching';
import { preferred } from './preferences';

type Life = Pick<Binding, 'lifetime' | 'tag' | 'longestSafeLifetime'>;

function conditionsOf({ conditions }: Binding): string {
  const describe = (each: Condition): string => each.kind + serialOf(each.kind === 'when' ? each.test : each.cls);
  return conditions.map(describe).join();
}

/** Equal for bindings that one override can stand in for together, as for several forms of a generic. */
function placeOf(binding: Binding): string {
  return [serialOf(binding.module), binding.fallback, conditionsOf(binding)].join('|');
}

const textOfLife = ({ lifetime, tag, longestSafeLifetime }: Life): string =>
  [lifetime, serialOf(tag), longestSafeLifetime].join('|');

/** Whether every form of `narrow` is one of `wide`. */
function includes(wide: TypeData, narrow: TypeData): boolean {
  if (wide.id === 'Any') return true;
  const args = wide.args ?? NONE;
  return sameHead(wide, narrow) && args.every((arg, i) => narrow.args?.[i] && includes(arg, narrow.args[i]));
}

/** Whether the override leaves nothing for the binding to answer. */
function supersedes(override: Binding, binding: Binding): boolean {
  const { key } = override;
  if (override.conditions.length > 0 && conditionsOf(override) !== conditionsOf(binding)) return false;
  if (isOpen(key)) return isOpen(binding.key) && includes(key, binding.key);
  return !key.args || sameType(binding.key, key);
}

/** Whether a binding is an element of a collection, and `key` is the class that it was registered with. */
export function isElementOf(key: TypeData, binding: Binding): boolean {
  if (binding.role !== 'element') return false;
  const own = binding.replaces ?? (binding.cls && classType(binding.cls));
  return own !== undefined && sameDeclaration(own, key);
}

/** The one of these bindings that would answer a key. */
function winnerOf(bindings: readonly Binding[], key: TypeData): Binding | undefined {
  const candidates = bindings.map((binding) => applyTo(binding, key)!);
  const met = candidates.filter(({ unmet }) => !unmet);
  const winners = preferred(met.length > 0 ? met : candidates, undefined).map(({ binding }) => binding);
  return winners.find(({ found }) => found?.primary) ?? winners[0];
}

class Overriding {
  /** Stand-ins that live alike share their instance. */
  private readonly groups = new Map<string, Group>();

  constructor(
    private readonly catalog: Catalog,
    private readonly override: Binding,
  ) {}

  /** An override keeps the lifetime of what it replaces, unless it states one or is a value. */
  private lifeInPlaceOf(binding: Binding | undefined): Life {
    const { catalog, override } = this;
    const hasOwnLife = override.lifetime !== undefined || override.provider?.kind === 'value';
    const original = hasOwnLife ? undefined : this.serviceBehind(binding);
    if (!original) return override;
    const { tag, longestSafeLifetime } = original;
    const lifetime = longestSafeLifetime && !ownLifetime(original) ? undefined : catalog.lifetimeOf(original);
    return { lifetime, tag, longestSafeLifetime };
  }

  /** The binding itself, or the one that its aliases lead to if no condition holds. */
  private serviceBehind(binding: Binding | undefined): Binding | undefined {
    const seen = new Set<Binding>();
    let current = binding;
    while (current?.provider?.kind === 'alias' && !seen.has(current)) {
      seen.add(current);
      const { target, of } = current.provider;
      const [key, name] = target.id === 'Named' ? [first(target), nameIn(target)] : [target, undefined];
      const services = this.catalog.servicesNear(key, name).filter((each) => each.name === name && applyTo(each, key));
      current =
        of ??
        winnerOf(
          services.filter(({ conditions }) => conditions.length === 0),
          key,
        );
    }
    return current?.provider?.kind === 'alias' ? undefined : current;
  }

  private standIn(original: Binding | undefined, changes: Partial<Binding>, mayShare: boolean): Binding {
    const { override, groups } = this;
    const { lifetime, tag, longestSafeLifetime } = this.lifeInPlaceOf(original);
    const life = { lifetime, tag, longestSafeLifetime };
    if (mayShare && !groups.has(textOfLife(life))) groups.set(textOfLife(life), {});
    const group = mayShare ? groups.get(textOfLife(life)) : undefined;
    const metadata = override.metadata ?? original?.metadata;
    return override.with({ ...life, metadata, module: original?.module, group, ...changes });
  }

  replace(services: readonly Binding[], elements: readonly Binding[]): void {
    const { catalog, override } = this;
    const places = [...groupBy(services, placeOf).values()];
    const mayShare = places.length + elements.length > 1;
    for (const place of places) {
      const { conditions, fallback } = place[0];
      // Forms of a generic with different lifetimes each get their own stand-in. Among the bindings of one form, the
      // winner gives the lifetime.
      const isAlike = groupBy(place, (each) => textOfLife(this.lifeInPlaceOf(each))).size === 1;
      const forms = isAlike ? [place] : [...groupBy(place, ({ key }) => textOf(key)).values()];
      for (const originals of forms) {
        const key = forms.length > 1 && originals[0].key.args ? originals[0].key : override.key;
        const standIn = this.standIn(winnerOf(originals, override.key), { key, conditions, fallback }, mayShare);
        catalog.add(standIn);
        for (const original of originals) catalog.replace(original, standIn);
      }
    }
    for (const element of elements) {
      const { role, key, name, conditions, fallback } = element;
      const changes = { role, key, name, conditions, fallback, replaces: override.key };
      catalog.replaceInPlace(element, this.standIn(element, changes, mayShare));
    }
  }

  /** Adds an override that is narrower than what is there, and so wins without removing that. */
  narrow(services: readonly Binding[]): void {
    const conditions = conditionsOf(this.override);
    const alike = services.filter((binding) => conditionsOf(binding) === conditions);
    const plain = services.filter((binding) => binding.conditions.length === 0);
    const answering = [alike, plain, services].find((each) => each.length > 0) ?? NONE;
    this.catalog.add(this.standIn(winnerOf(answering, this.override.key), {}, false));
  }
}

export function applyOverride(catalog: Catalog, override: Binding): void {
  const { key, name } = override;
  const services = catalog.servicesNear(key, name).filter((binding) => binding.name === name && applyTo(binding, key));
  const superseded = services.filter((binding) => supersedes(override, binding));
  const parts = key.id === 'Array' ? catalog.partsOf(first(key), name) : NONE;
  const hasFoundParts = key.id === 'Array' && catalog.foundFor(first(key)).length > 0;
  const isWhole = override.conditions.length === 0 && !key.args;
  const elements = isWhole ? catalog.all().filter((each) => isElementOf(key, each)) : NONE;
  const named = elements.filter((element) => name === undefined || element.name === name);

  if (services.length + parts.length + named.length === 0 && !hasFoundParts) {
    const hasNamed = name === undefined && catalog.related(key).some((binding) => binding.name !== undefined);
    catalog.faults.push({ kind: 'nothing-to-override', override, hasNamed });
    return;
  }
  const overriding = new Overriding(catalog, override);
  overriding.replace(superseded, named);
  if (superseded.length === 0 && (services.length > 0 || named.length === 0)) overriding.narrow(services);
  // An array wins over the parts of its collection, but the open ones still serve other forms.
  for (const part of parts) if (!isOpen(part.key)) catalog.replace(part, override);
}
