/** Plans `T[]` and `Iterable<T>`. */
import { byOrder, originOf } from '../catalog/found';
import type { Candidate } from '../catalog/matching';
import type { Binding } from '../model/binding';
import type { Name } from '../model/keys';
import { resolvesLater } from '../model/marker-table';
import type { TypeData } from '../model/metadata';
import type { Step } from '../model/plan';
import { first, nameIn, unwrap, wrap } from '../model/types';
import { choose, isComposite, isMissing, unbound } from './choosing';
import { applicable } from './conditions';
import { stepFields, broken, marker } from './new-steps';
import type { Planning, Site, Modifiers } from './planning';
import { isAwaiting, unusableKey } from './unusable-key';

interface Element {
  readonly key: TypeData;
  readonly name: Name | undefined;
}

/** The key and name under the markers that each element gets. */
function elementOf(key: TypeData, deferred: boolean, name: Name | undefined): Element {
  if (unwrap(key) === key || (key.id === 'Promise' && !isAwaiting(key, deferred, name))) return { key, name };
  if (key.id === 'Named') return elementOf(first(key), deferred, nameIn(key));
  return elementOf(first(key), resolvesLater(key.id), name);
}

export function planCollection(planner: Planning, type: TypeData, site: Site, modifiers: Modifiers): Step {
  const isStream = type.id === 'Iterable';
  const element = elementOf(first(type), isStream, modifiers.name);
  const { key, name } = element;
  const unusable = unusableKey(planner, key, name, site, modifiers.open);
  if (unusable) return unusable;

  const parts = planner.catalog.partsOf(key, name);
  const found = planner.catalog.foundFor(key).filter((binding) => binding.name === name);
  const depth = [...parts, ...found].reduce((deepest, part) => Math.max(deepest, part.depth), -1);
  const whole = choose(planner, wrap('Array', key), name, site, depth < 0 && !modifiers.optional);
  if (isMissing(whole)) {
    if (whole.reason !== 'unbound') return whole;
    if (depth < 0) return unbound(planner, wrap(type.id, key), name, site);
  } else if (whole.binding.depth >= depth) return planWhole(planner, type, element, whole, parts, site);

  const matching = applicable(planner, elementsAmong(planner, parts, found, site), key, site);
  const regular = matching.filter(({ binding }) => !binding.fallback);
  const inputs = (regular.length > 0 ? regular : matching).map((each) =>
    planner.dependency(first(type), site, { element: each, deferred: isStream }),
  );
  if (isStream) return { kind: 'Iterable', ...stepFields(type, inputs, depth), whole: false };
  return marker('Array', type, inputs, depth);
}

/** The explicit elements in their order, and then what discovery found, with each class once. */
function elementsAmong(planner: Planning, parts: readonly Binding[], found: readonly Binding[], site: Site): Binding[] {
  const { catalog } = planner;
  // A composite is left out of its own collection.
  const composite = site.consumer?.step.cls;
  const explicit = parts.filter(({ role, cls }) => role === 'element' && !(composite && cls === composite));
  if (found.length === 0) return explicit;

  const taken = new Set<unknown>(explicit.flatMap((element) => [element.cls, builtBy(planner, element)]));
  const elements = found
    .filter((binding) => !catalog.isExcluded(binding) && !isComposite(planner, binding))
    .filter((binding) => !taken.has(originOf(binding).cls ?? binding) && !taken.has(builtBy(planner, binding)))
    .sort(byOrder)
    // An override of a class or a method reaches its element. One of an interface does not.
    .map((binding) => (originOf(binding) === binding ? catalog.latest(binding) : binding));
  return [...explicit, ...new Set(elements)];
}

/** The binding that makes an element's instance, as far as the catalog can tell. */
function builtBy({ catalog }: Planning, element: Binding): Binding {
  const { provider, found } = element;
  const target = provider?.kind === 'alias' && !found ? catalog.foundFor(provider.target) : [element];
  const latest = catalog.latest(originOf(target.length === 1 ? target[0] : element));
  return latest.provider?.kind === 'alias' && latest.provider.of ? catalog.latest(latest.provider.of) : latest;
}

/** A collection that one binding computes as an array. */
function planWhole(
  planner: Planning,
  type: TypeData,
  { key }: Element,
  whole: Candidate,
  parts: readonly Binding[],
  site: Site,
): Step {
  const { binding } = whole;
  if (!binding.overrides && parts.some(({ depth }) => depth === binding.depth)) {
    return broken(planner, type, { kind: 'duplicate', bindings: [parts[0], binding] });
  }
  const written = first(type);
  if (written !== key && written.id !== 'Named') {
    return broken(planner, type, { kind: 'markers-in-whole-array', type, key, binding });
  }
  const step = planner.serve(whole, site);
  return type.id === 'Array' ? step : { kind: 'Iterable', ...stepFields(type, [step]), whole: true };
}
