import { areTwins, type Catalog } from '../graph/catalog';
import type { Graph } from '../graph/graph';
import { duplicate } from '../graph/selection';
import type { Binding } from '../model/binding';
import { first } from '../model/types';
import type { Finding } from './finding';

/** An element or declaration of a collection that the same container also computes as a whole. */
function rivalPart(catalog: Catalog, { key, name, depth }: Binding): Binding | undefined {
  const parts = catalog.partsOf(first(key), name);
  return parts.some((part) => part.depth === depth) ? parts[0] : undefined;
}

/** Planning finds a duplicate that somebody asks for. This finds the others. */
export function* duplicates({ planner: { catalog } }: Graph): Iterable<Finding> {
  const reported = new Set<Binding>();
  for (const binding of catalog.all()) {
    // Every module has a ModuleRef on demand, and to compare them all would take quadratic time.
    if (binding.role !== 'service' || binding.conditions.length || binding.onDemand || reported.has(binding)) continue;
    const part = binding.key.id === 'Array' && !binding.overrides && rivalPart(catalog, binding);
    if (part) yield { fault: duplicate([part, binding]) };
    const near = catalog.near(binding.key, binding.name);
    const twins = near.length > 1 ? near.filter((other) => areTwins(binding, other)) : near;
    if (twins.length < 2) continue;
    for (const twin of twins) reported.add(twin);
    yield { fault: duplicate(twins) };
  }
}
