/** What stands between a consumer and the service that it gets: decorators and aliases. */
import type { Catalog } from '../catalog/catalog';
import { applyTo, standAlone, type Candidate } from '../catalog/matching';
import type { AliasProvider, Binding } from '../model/binding';
import { fillAny, sameType, substitute } from '../model/generics';
import type { Lifetime } from '../model/keys';
import { MAX_NESTING } from '../model/limits';
import type { TypeData } from '../model/metadata';
import type { MissingStep, Step } from '../model/plan';
import { innerOf, isService } from '../model/steps';
import { first, nameIn } from '../model/types';
import { ownLifetime } from '../read/definition';
import { choose, isMissing } from './choosing';
import { applicable } from './conditions';
import { broken, constant } from './new-steps';
import { PlanningFailure, type Planning, type Site } from './planning';

/** A binding with the lifetime that it has in one chain. */
export interface Layer {
  readonly candidate: Candidate;
  /** For an alias, that of its target. */
  readonly lifetime: Lifetime;
  readonly tag: string | undefined;
  /** It becomes a singleton, unless something that it holds is scoped. */
  readonly longestSafeLifetime: boolean;
  /** The depth of the deepest container with a binding in this layer or under it. */
  readonly depth: number;
}

export interface Layers {
  /** Innermost first. */
  readonly layers: readonly Layer[];
  /** Takes the place of the service, if an alias leads nowhere or to a borrowed binding. */
  readonly end: Step | undefined;
}

export function layerOf(catalog: Catalog, candidate: Candidate, inner: Layer | undefined): Layer {
  const { binding } = candidate;
  const depth = inner === undefined ? binding.depth : Math.max(binding.depth, inner.depth);
  if (inner !== undefined && !ownLifetime(binding)) return { ...inner, candidate, depth };
  const longestSafeLifetime = binding.longestSafeLifetime && !ownLifetime(binding);
  return { candidate, lifetime: catalog.lifetimeOf(binding), tag: binding.tag, longestSafeLifetime, depth };
}

export function layersOf(planner: Planning, candidate: Candidate, site: Site): Layers {
  const { catalog } = planner;
  const chain = [candidate];
  const end = followAliases(planner, chain, site);
  const lent = end && lentLayer(end, candidate);
  const service = chain[chain.length - 1].binding;
  const layers: Layer[] = [];
  for (let i = chain.length - 1; i >= 0; i--) {
    const link = chain[i];
    layers.push(layerOf(catalog, link, layers.at(-1) ?? lent));
    const isBuilt = !link.template && (!end || lent);
    if (!catalog.hasDecorators || !isBuilt || takesBareInstance(chain[i - 1]?.binding)) continue;
    for (const decorator of decoratorsOf(planner, link, service, layers, site)) {
      layers.push(layerOf(catalog, decorator, layers.at(-1)));
    }
  }
  return { layers, end };
}

/** The key of a found class gives that very class, even if it is registered under another key, which is decorated. */
function takesBareInstance(alias: Binding | undefined): boolean {
  return alias?.provider?.kind === 'alias' && alias.provider.of !== undefined && !alias.found;
}

/** The decorators around one link of a chain, innermost first: those that were found, and then the explicit ones. */
function decoratorsOf(
  planner: Planning,
  { key, binding }: Candidate,
  service: Binding,
  applied: readonly Layer[],
  site: Site,
): Candidate[] {
  const isNew = (decorator: Binding): boolean =>
    !applied.some(({ candidate }) => candidate.binding === decorator && sameType(candidate.key, key));
  const metadata = (binding.metadata ?? service.metadata ?? {}) as Record<string, unknown>;
  const near = planner.catalog.decoratorsOf(key, binding.name).filter(isNew);
  const decorators = applicable(planner, near, key, site, { implementation: service.cls, metadata });

  const orderOf = (decorator: Candidate): number => decorator.binding.found!.order;
  const found = decorators.filter((each) => each.binding.found).sort((a, b) => orderOf(a) - orderOf(b));
  const tied = found.find((each, i) => i > 0 && orderOf(each) === orderOf(found[i - 1]));
  if (tied) {
    const equals = found.filter((each) => orderOf(each) === orderOf(tied));
    throw new PlanningFailure({ kind: 'equal-orders', decorators: equals.map((each) => each.binding) });
  }
  return [...found, ...decorators.filter((each) => !each.binding.found)];
}

/** What an alias and its decorators inherit from a service that a sibling container has planned. */
function lentLayer(end: Step, candidate: Candidate): Layer | undefined {
  let step: Step | undefined = end;
  while (step && !isService(step)) step = innerOf(step);
  return step && { candidate, lifetime: step.lifetime, tag: step.tag, longestSafeLifetime: false, depth: 0 };
}

/** Adds to `chain` all that its alias leads through. Gives a step if that does not end at a service of this planner. */
function followAliases(planner: Planning, chain: Candidate[], site: Site): Step | undefined {
  for (let link = chain[0]; link.binding.provider?.kind === 'alias'; link = chain[chain.length - 1]) {
    const { provider } = link.binding;
    if (link.template) return constant(provider.target);
    const next = targetOf(planner, link, provider, site);
    if (isMissing(next)) return next;
    if (next.binding.borrowed) return planner.serve(next, site);

    const seenAt = chain.findIndex(({ binding }) => binding === next.binding);
    if (seenAt >= 0) {
      const loop = chain.slice(seenAt).map(({ binding }) => binding);
      const [alias] = loop.sort((a, b) => planner.catalog.orderOf(a) - planner.catalog.orderOf(b));
      return broken(planner, alias.key, { kind: 'alias-loop', alias });
    }
    if (chain.length > MAX_NESTING) {
      chain.length = 1;
      return broken(planner, chain[0].binding.key, { kind: 'long-alias-chain', alias: chain[0].binding });
    }
    chain.push(next);
  }
  return undefined;
}

function targetOf(planner: Planning, alias: Candidate, provider: AliasProvider, site: Site): Candidate | MissingStep {
  const { of } = provider;
  const { binding, typeArguments } = alias;
  const target = of
    ? substitute(provider.target, typeArguments)
    : fillAny(provider.target, typeArguments as TypeData[]);
  const [key, name] = target.id === 'Named' ? [first(target), nameIn(target)] : [target, undefined];
  // A class is the only one with its own key. The key of a method or an element does not say which one is meant.
  if (!of || (of.found && of.cls)) return choose(planner, key, name, { ...site, module: binding.module });
  const latest = planner.catalog.latest(of);
  return applyTo(latest, key) ?? standAlone(latest);
}
