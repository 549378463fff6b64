/** Which binding answers a request. */
import type { Fault } from '../diagnostics/fault';
import { aside, list } from '../diagnostics/format';
import type { Binding, Condition } from '../model/binding';
import type { Name } from '../model/keys';
import type { DecorationSite, InjectionSite } from '../model/markers';
import type { TypeData } from '../model/metadata';
import { NONE, labelOf } from '../model/types';
import { dataOf, isSubclass } from '../read/classes';
import { bindingName, thrownFault } from '../read/definition';
import { areRivals } from '../read/identity';
import { toKey } from '../read/requests';
import { adviseOnMissing } from './advice';
import { areTwins } from './catalog';
import { applyTo, undeclaredMatch, type Candidate } from './matching';
import { Node, type Site } from './node';
import type { Planner } from './planner';

/** The `value` of a missing node. Only an `unbound` one can be optional. */
export type Lack = 'unbound' | 'hidden' | 'broken';

export function missing(planner: Planner, key: TypeData, lack: Lack, fault: Fault): Node {
  const node = new Node(planner, 'missing', key).addFault(fault);
  node.value = lack;
  return node;
}

export function injectionSite(key: TypeData, { holder, member }: Site): InjectionSite {
  return Object.freeze({ key: toKey(key), consumer: holder?.cls, member });
}

/** Thrown through the planning of one member, when a condition of the user's throws. */
export class ConditionFailure {
  constructor(readonly fault: Fault) {}
}

/** The bindings that apply to a type at a site. `decorated` is what a decorator would wrap. */
export function applicable(
  planner: Planner,
  bindings: readonly Binding[],
  key: TypeData,
  site: Site,
  decorated?: Omit<DecorationSite, keyof InjectionSite>,
): Candidate[] {
  const candidates: Candidate[] = [];
  for (const binding of bindings) {
    const candidate = applyTo(binding, key);
    const unmet = candidate?.unmet;
    if (unmet?.fit === 'shape') {
      planner.note(undeclaredMatch(unmet.type, unmet.constraint, `${bindingName(binding)} passes it over`, [binding]));
    }
    if (candidate && !unmet && meetsConditions(candidate, site, decorated)) candidates.push(candidate);
  }
  return candidates;
}

function meetsConditions({ binding, key }: Candidate, site: Site, decorated: object | undefined): boolean {
  if (binding.conditions === NONE) return true;
  const holds = (condition: Condition): unknown => {
    if (condition.kind === 'injectedInto') return isSubclass(site.holder?.cls, condition.cls);
    if (condition.kind !== 'when') return true;
    try {
      const answer = condition.test({ ...injectionSite(key, site), ...decorated } as DecorationSite);
      if (answer instanceof Promise) throw new Error('it returned a promise, which is not an answer');
      return answer;
    } catch (error) {
      throw new ConditionFailure(thrownFault(error, `the condition of ${bindingName(binding)}`, binding.location));
    }
  };
  if (!binding.conditions.every(holds)) return false;
  const outside = binding.conditions.flatMap((each) =>
    each.kind === 'within' && !site.within.includes(each.cls) ? [{ binding, cls: each.cls }] : [],
  );
  if (site.holder && outside.length === 1) site.holder.nearMisses = [...site.holder.nearMisses, ...outside];
  return outside.length === 0;
}

/** Lower is better, and an earlier entry counts for more. */
function rankOf({ binding, openness }: Candidate, { module }: Site): number[] {
  const distance = module?.distanceTo(binding) ?? 0;
  const unnamed = binding.name === undefined;
  return [
    +binding.fallback,
    +unnamed,
    distance,
    openness,
    +!binding.conditions.length,
    -binding.depth,
    +binding.incidental,
  ];
}

function best(candidates: readonly Candidate[], site: Site): readonly Candidate[] {
  let ranked = candidates.map((candidate) => ({ candidate, rank: rankOf(candidate, site) }));
  for (let i = 0; i < ranked[0].rank.length; i++) {
    const lowest = ranked.reduce((least, { rank }) => Math.min(least, rank[i]), Infinity);
    ranked = ranked.filter(({ rank }) => rank[i] === lowest);
  }
  return ranked.map(({ candidate }) => candidate);
}

/** The one service for a key and name, or a missing node that says why there is none. */
export function choose(planner: Planner, key: TypeData, name: Name | undefined, site: Site): Candidate | Node {
  const { catalog } = planner;
  const near = catalog.near(key, name);
  const services = near.filter((binding) => binding.role === 'service' && binding.name === name);
  if (name !== undefined && services.some((binding) => applyTo(binding, key))) {
    const isDefault = (binding: Binding): boolean =>
      binding.fallback && binding.name === undefined && !binding.incidental;
    services.push(...near.filter((binding) => binding.role === 'service' && isDefault(binding)));
  }
  const { module, holder } = site;
  // A module that is loaded after the start changes nothing for those before it.
  const isLater = (binding: Binding): boolean =>
    !!binding.module && !binding.overrides && binding.depth > (holder?.binding?.depth ?? Infinity);
  const matching = applicable(planner, module ? services.filter((each) => !isLater(each)) : services, key, site);
  const visible = module ? matching.filter(({ binding }) => module.distanceTo(binding) !== undefined) : matching;
  const winners = visible.length > 1 ? best(visible, site) : visible;
  if (winners.length === 1) return winners[0];
  const bindingsOf = (candidates: readonly Candidate[]): Binding[] => candidates.map(({ binding }) => binding);
  if (winners.length) return missing(planner, key, 'broken', tie(bindingsOf(winners), key, name));
  if (key.scopeValue && name === undefined && !matching.length) return applyTo(planner.scopeValueFor(key), key)!;

  const label = labelOf(key, name);
  if (!matching.length) return unbound(planner, key, name, site);
  return missing(planner, key, 'hidden', {
    code: 'missing-binding',
    message: `${label} is not visible in ${module!.name}.`,
    fix: module!.advise(label, bindingsOf(matching)),
  });
}

export function unbound(planner: Planner, key: TypeData, name: Name | undefined, site: Site): Node {
  return missing(planner, key, 'unbound', {
    code: 'missing-binding',
    message: `nothing is registered for ${labelOf(key, name)}.`,
    fix: 'register it.',
    advise: () => adviseOnMissing(planner.catalog, key, name, site),
  });
}

export function describeBinding(binding: Binding): string {
  const what = binding.cls
    ? bindingName(binding)
    : `${binding.provider?.kind === 'alias' ? 'an' : 'a'} ${binding.provider?.kind ?? 'registration'}`;
  return what + (binding.module ? ` in ${binding.module.name}` : '') + aside(binding.location);
}

export function duplicate(bindings: readonly Binding[]): Fault {
  const [{ key, name }] = bindings;
  return {
    code: 'duplicate-binding',
    message: `${labelOf(key, name)} is registered ${bindings.length > 2 ? `${bindings.length} times` : 'twice'}.`,
    hints: [`The registrations are ${list(bindings.map(describeBinding))}.`],
    fix: 'remove one; or replace it on purpose with override(); or keep both, with .named(), a condition, or append().',
    location: bindings[1].location,
  };
}

function tie(bindings: readonly Binding[], key: TypeData, name: Name | undefined): Fault {
  const [one, ...others] = bindings;
  if (others.every((other) => areTwins(one, other))) return duplicate(bindings);
  const label = labelOf(key, name);
  if (others.some((other) => areRivals(one.key, other.key))) {
    const declared = bindings.map((binding) => {
      const data = binding.cls && dataOf(binding.cls);
      return `${describeBinding(binding)}${data ? `, declared in ${data.file}:${data.line}` : ''}`;
    });
    return {
      code: 'ambiguous-binding',
      message: `the type ${label} names ${bindings.length} different classes or tokens.`,
      hints: [
        `They are ${list(declared)}.`,
        'They come from two copies of a package, or from a function that was called twice.',
      ],
      fix: 'keep one copy of the package (npm dedupe), or name the one that you mean with @Inject(key) or a dependency list.',
    };
  }
  const inModules = others.some((other) => other.module !== one.module);
  return {
    code: 'ambiguous-binding',
    message: `${bindings.length} bindings match ${label}, and none is better.`,
    hints: [`They are ${list(bindings.map(describeBinding))}.`],
    fix: inModules
      ? 'provide it in one module and export it from there; or give each provider a name.'
      : 'narrow their conditions or constraints; or mark one .asFallback(); or give each a name.',
  };
}
