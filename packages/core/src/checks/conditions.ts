import type { Graph } from '../graph/graph';
import { allInputs, reach, wayTo } from '../graph/walk';
import { nameOf } from '../model/types';
import { className, isSubclass } from '../read/classes';
import { bindingName } from '../read/definition';
import type { Finding } from './finding';

/** A `whenWithin` that could be met only by looking past a shared service. */
export function* unreachableConditions({ planner, nodes }: Graph): Iterable<Finding> {
  for (const cls of planner.catalog.within) {
    const starts = nodes.filter((node) => isSubclass(node.cls, cls));
    const trail = reach(starts, allInputs);
    for (const node of trail.keys()) {
      for (const { binding } of node.nearMisses.filter((miss) => miss.cls === cls)) {
        const way = wayTo(node, trail);
        const shared = way.findLast((each, i) => i > 0 && each.isShared);
        if (!shared) continue;
        const [outer, key] = [className(cls), nameOf(binding.key)];
        yield {
          fault: {
            code: 'unreachable-condition',
            message: `${binding.cls ? bindingName(binding) : 'a binding'} is for ${key} within ${outer}, but the way there crosses ${shared.name}, which is ${shared.lifetime}.`,
            hints: [
              `${shared.name} is shared with consumers outside ${outer}, so whichever came first would decide its ${key}.`,
            ],
            fix: `make ${shared.name} transient; or use .whenWithin(${shared.name}); or give ${outer} a named ${shared.name} of its own.`,
            location: binding.location,
          },
          way: () => way,
        };
      }
    }
  }
}
