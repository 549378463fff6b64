/** One class has several registrations, and so several instances where one was meant. */
import type { Catalog } from '../catalog/catalog';
import { areTwins } from '../catalog/twins';
import type { Binding, ClassProvider } from '../model/binding';
import { groupBy } from '../model/group-by';
import type { TypeData } from '../model/metadata';
import type { ServiceStep } from '../model/plan';
import { isShared, isTemplate } from '../model/steps';
import { NONE, serialOf, textOf } from '../model/types';
import { Losers } from '../plan/losers';
import type { Check } from './finding';
import { repeatedClasses } from './repeated-classes';

const textOfAll = (types: readonly (TypeData | undefined)[]): string =>
  types.map((type) => type && textOf(type, true)).join();

/** Equal for two steps of a class unless they differ on purpose. */
function purposeOf({ binding, typeArguments }: ServiceStep): string {
  const { name, conditions, provider, arguments: given = [] } = binding;
  const tests = conditions.map((each) => serialOf(each.kind === 'when' ? each.test : each.cls));
  const values = [...given].map(([key, type]) => key + textOf(type, true));
  const deps = (provider as ClassProvider).deps ?? NONE;
  return [serialOf(name), textOfAll(typeArguments), tests, values, textOfAll(deps)].join('|');
}

/** The modules that one class makes, as each call of a `forRoot` does, are meant to have instances of their own. */
function areInSiblingModules({ module: a }: Binding, { module: b }: Binding): boolean {
  return a !== b && a?.cls === b?.cls;
}

/** One step for each registration that makes an instance of its own, in their order. */
function separateOnes(alike: readonly ServiceStep[], catalog: Catalog): ServiceStep[] {
  const byOwner = new Map(alike.map((step) => [step.binding.group ?? step.binding, step]));
  const [first, ...others] = [...byOwner.values()].sort(
    (a, b) => catalog.orderOf(a.binding) - catalog.orderOf(b.binding),
  );
  const isApart = ({ binding }: ServiceStep): boolean =>
    !areTwins(binding, first.binding) &&
    !areInSiblingModules(binding, first.binding) &&
    !areStandIns(binding, first.binding);
  return [first, ...others.filter(isApart)];
}

/** One override keeps the lifetime of each binding that it replaces, and so can make several instances. */
function areStandIns(a: Binding, b: Binding): boolean {
  return a.overrides && b.overrides && a.provider === b.provider;
}

export const tornLifetimes: Check = ({ planner, steps }, findings) => {
  const { catalog } = planner;
  const losers = new Losers(planner);
  const isUsed = ({ binding }: ServiceStep): boolean =>
    !catalog.replacementOf(binding) && !(binding.fallback && !binding.group && losers.isBeaten(binding));
  for (const ofClass of repeatedClasses(steps).values()) {
    for (const alike of groupBy(
      ofClass.filter((step) => !isTemplate(step) && isUsed(step)),
      purposeOf,
    ).values()) {
      const services = separateOnes(alike, catalog);
      if (services.length < 2 || !services.some(isShared)) continue;
      const subjects = services.map(({ binding }) => binding);
      findings.push({ fault: { kind: 'torn', services, subjects }, way: () => [services[0]] });
    }
  }
};
