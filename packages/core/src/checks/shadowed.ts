import type { Graph } from '../graph/graph';
import type { Node } from '../graph/node';
import { allInputs, reach, wayTo } from '../graph/walk';
import type { Binding } from '../model/binding';
import { labelOf } from '../model/types';
import type { Finding } from './finding';

export function* shadowedBindings({ planner, nodes }: Graph): Iterable<Finding> {
  if (!planner.parent) return;
  const replacementOf = ({ binding }: Node): Binding | undefined => binding && planner.catalog.replacementOf(binding);
  const inherited = nodes.filter(
    (node) => node.lifetime === 'singleton' && node.planner !== planner && !replacementOf(node),
  );
  const trail = reach(inherited, allInputs);
  for (const node of trail.keys()) {
    const replacement = replacementOf(node);
    if (replacement?.depth !== planner.catalog.depth) continue;
    const way = wayTo(node, trail);
    const [{ name, binding }, label] = [way[0], labelOf(node.key, replacement.name)];
    yield {
      fault: {
        code: 'shadowed-binding',
        message: `a child container replaces ${label}, but shares the parent's ${name}, which keeps the parent's ${label}.`,
        fix: `register ${name} in the child too; or make it scoped; or, if that is meant, add .suppress('shadowed-binding', reason).`,
        location: replacement.location,
        subjects: [replacement, binding],
      },
      way: () => way,
    };
  }
}
