import { isService, isShared } from '../model/steps';
import { allInputs, reach, wayTo } from '../model/walk';
import { isSubclass } from '../read/classes';
import type { Check } from './finding';

/** A `whenWithin` that could be met only by looking past a shared service. */
export const unreachableConditions: Check = ({ planner, steps }, findings) => {
  const { outOfReach } = planner.observations;
  if (outOfReach.isEmpty) return;
  for (const within of planner.catalog.within) {
    const starts = steps.filter((step) => isService(step) && isSubclass(step.cls, within));
    const trail = reach(starts, allInputs);
    for (const step of trail.keys()) {
      for (const { binding } of outOfReach.of(step).filter((each) => each.within === within)) {
        const way = wayTo(step, trail);
        const shared = way.slice(1).findLast(isShared);
        if (shared)
          findings.push({ fault: { kind: 'unreachable-condition', binding, within, shared }, way: () => way });
      }
    }
  }
};
