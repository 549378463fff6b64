import type { Catalog } from '../catalog/catalog';
import { areTwins } from '../catalog/twins';
import type { Binding } from '../model/binding';
import { first } from '../model/types';
import { areOneFallback } from '../plan/choosing';
import { Losers } from '../plan/losers';
import type { WholeCheck } from './finding';

/** An element or declaration of a collection that the same container also computes as a whole. */
function rivalPart(catalog: Catalog, { key, name, depth, overrides }: Binding): Binding | undefined {
  if (key.id !== 'Array' || overrides) return undefined;
  const parts = catalog.partsOf(first(key), name);
  return parts.some((part) => part.depth === depth) ? parts[0] : undefined;
}

/** Every module has a ModuleRef on demand, and to compare them all would take quadratic time. */
function mayHaveTwins({ role, conditions, found, onDemand }: Binding): boolean {
  return role === 'service' && conditions.length === 0 && !found && !onDemand;
}

/** Planning finds a duplicate that somebody asks for. This finds the others. */
export const duplicates: WholeCheck = ({ planner }, findings) => {
  const { catalog } = planner;
  const losers = new Losers(planner);
  const seen = new Set<Binding>();
  for (const binding of catalog.all()) {
    if (!mayHaveTwins(binding) || catalog.soleService(binding.key) || seen.has(binding)) continue;
    const part = rivalPart(catalog, binding);
    if (part) findings.push({ fault: { kind: 'duplicate', bindings: [part, binding] } });
    const near = catalog.servicesNear(binding.key, binding.name);
    if (near.length < 2) continue;
    const twins = near.filter((other) => areTwins(binding, other));
    for (const twin of twins) seen.add(twin);
    // Fallbacks do not clash if they are the same, or if none of them is used.
    if (twins.length < 2 || areOneFallback(twins) || (binding.fallback && losers.isBeaten(binding))) continue;
    findings.push({ fault: { kind: 'duplicate', bindings: twins } });
  }
};
