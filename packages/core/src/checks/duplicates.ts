import { areTwins } from '../graph/catalog';
import type { Graph } from '../graph/graph';
import { duplicate } from '../graph/selection';
import type { Binding } from '../model/binding';
import type { Finding } from './finding';

/** Planning finds a duplicate that somebody asks for. This finds the others. */
export function* duplicates({ planner: { catalog } }: Graph): Iterable<Finding> {
  const reported = new Set<Binding>();
  for (const binding of catalog.all()) {
    if (binding.role !== 'service' || binding.conditions.length || reported.has(binding)) continue;
    const near = catalog.near(binding.key, binding.name);
    const twins = near.length > 1 ? near.filter((other) => areTwins(binding, other)) : near;
    if (twins.length < 2) continue;
    for (const twin of twins) reported.add(twin);
    yield { fault: duplicate(twins) };
  }
}
