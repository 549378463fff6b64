/** Which binding answers a request. */
import { originOf } from '../catalog/found';
import { applyTo, standAlone, type Candidate } from '../catalog/matching';
import { lowest, preferred } from '../catalog/preferences';
import { areTwins, recipeOf } from '../catalog/twins';
import type { Binding, Module } from '../model/binding';
import type { Fault } from '../model/faults';
import type { Name } from '../model/keys';
import type { TypeData } from '../model/metadata';
import type { MissingStep } from '../model/plan';
import { first, unwrap } from '../model/types';
import { sameDeclaration } from '../read/identity';
import { applicable } from './conditions';
import { broken, missing } from './new-steps';
import type { Planning, Site } from './planning';

const bindingsOf = (candidates: readonly Candidate[]): Binding[] => candidates.map(({ binding }) => binding);

export function isMissing(choice: Candidate | MissingStep): choice is MissingStep {
  return 'kind' in choice;
}

/** The services that have the name. If one of them applies to the key, the unnamed fallbacks are candidates too. */
export function servicesFor({ catalog }: Planning, key: TypeData, name: Name | undefined): readonly Binding[] {
  const near = catalog.servicesNear(key, name);
  if (near.length === 1 && near[0].name === name) return near;
  const named = near.filter((binding) => binding.name === name);
  if (name === undefined || !named.some((binding) => applyTo(binding, key))) return named;
  return [...named, ...near.filter((binding) => binding.fallback && binding.name === undefined && !binding.incidental)];
}

/** A module that is loaded after the start changes nothing for those before it. */
function withoutLaterModules(services: readonly Binding[], { module, consumer }: Site): readonly Binding[] {
  if (module === undefined || consumer === undefined) return services;
  const { depth } = consumer.step.binding;
  return services.filter((binding) => !binding.module || binding.overrides || binding.depth <= depth);
}

/** Whether a found class takes the collection of a key that it provides. */
export function isComposite(planner: Planning, binding: Binding): boolean {
  const origin = originOf(binding);
  return planner.definitionOf(origin, standAlone(origin).typeArguments).members.some(({ type }) => {
    const taken = unwrap(type);
    return (taken.id === 'Array' || taken.id === 'Iterable') && sameDeclaration(unwrap(first(taken)), binding.key);
  });
}

/** The best of the candidates that a module can see. There is a tie if it gives more than one. */
export function winnersAmong(
  planner: Planning,
  candidates: readonly Candidate[],
  module: Module | undefined,
): readonly Candidate[] {
  const visible = module ? candidates.filter(({ binding }) => module.distanceTo(binding) !== undefined) : candidates;
  if (visible.length < 2) return visible;
  const isPrimary = (binding: Binding): boolean =>
    binding.found !== undefined && (binding.found.primary || isComposite(planner, binding));
  const winners = lowest(preferred(visible, module), ({ binding }) => (isPrimary(binding) ? 0 : 1));
  return areOneFallback(bindingsOf(winners)) ? winners.slice(0, 1) : winners;
}

/** Two libraries can each offer the same default. */
export function areOneFallback([one, ...others]: readonly Binding[]): boolean {
  return one.fallback && others.every((other) => areTwins(one, other) && recipeOf(one) === recipeOf(other));
}

/** The one service for a key and name, or a step that says why there is none. */
export function choose(
  planner: Planning,
  key: TypeData,
  name: Name | undefined,
  site: Site,
  mayFill = true,
): Candidate | MissingStep {
  const { module } = site;
  const sole = name === undefined ? planner.catalog.soleService(key, module) : undefined;
  if (sole !== undefined) return applyTo(sole, key)!;

  const matching = applicable(planner, withoutLaterModules(servicesFor(planner, key, name), site), key, site);
  if (matching.length === 0) {
    const implicit = planner.implicitBinding(key, name, mayFill);
    return implicit ? applyTo(implicit, key)! : unbound(planner, key, name, site);
  }
  const winners = winnersAmong(planner, matching, module);
  if (winners.length === 1) return winners[0];
  if (winners.length > 1) return broken(planner, key, tie(bindingsOf(winners), key, name));
  return missing(planner, key, 'hidden', {
    kind: 'hidden',
    key,
    name,
    module: module!,
    bindings: bindingsOf(matching),
  });
}

export function unbound(planner: Planning, key: TypeData, name: Name | undefined, site: Site): MissingStep {
  const context = { plan: planner.plan, module: site.module, consumer: site.consumer?.step.binding };
  return missing(planner, key, 'unbound', { kind: 'unbound', key, name, context });
}

function tie(bindings: readonly Binding[], key: TypeData, name: Name | undefined): Fault {
  const [one, ...others] = bindings;
  const areAllTwins = others.every((other) => areTwins(one, other));
  return areAllTwins ? { kind: 'duplicate', bindings } : { kind: 'ambiguous', key, name, bindings };
}
