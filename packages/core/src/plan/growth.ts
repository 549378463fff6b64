/** Stops a plan that would grow without end, or past all reason. */
import type { Binding } from '../model/binding';
import type { Fault } from '../model/faults';
import { MAX_CONTEXTS } from '../model/limits';
import { depthOf, textOf } from '../model/types';
import type { Consumer } from './planning';

/** How often an open binding may recur with larger arguments. A closed binding can end such a chain before then. */
const MAX_GROWTH = 6;
const MAX_TEXT = 20_000;

/** It lasts for one request, so that no request depends on what was asked before it. */
export class Growth {
  /** The bindings that were found to need ever larger forms. */
  private readonly endless = new Set<Binding>();
  private readonly contexts = new Map<Binding, number>();
  /** Once a request has too many contexts, it plans no more of them. */
  private excess: Fault | undefined;

  /** The fault, if planning a form of a generic would go on without end. */
  endlessExpansion({ step, site }: Consumer): Fault | undefined {
    const { binding } = step;
    let depth = depthOf(step.key);
    const isKnown = this.endless.has(binding);
    if (depth <= MAX_GROWTH && !isKnown) return undefined;
    const forms = [step.key];
    for (let above = site.consumer; above; above = above.site.consumer) {
      const { key } = above.step;
      if (above.step.binding !== binding || depthOf(key) >= depth) continue;
      depth = depthOf(key);
      forms.unshift(key);
    }
    // A binding that is known to be endless is stopped at its first growth. Otherwise a class with two growing members
    // would double the plan at each level.
    const limit = isKnown || textOf(step.key).length > MAX_TEXT ? 1 : MAX_GROWTH;
    if (forms.length <= limit) return undefined;
    this.endless.add(binding);
    return { kind: 'endless-expansion', binding, context: { from: forms[0], to: forms[1] } };
  }

  /** The fault, if a binding has too many steps. Each `whenWithin` can double the steps of what is under it. */
  tooManyContexts({ step, planner }: Consumer): Fault | undefined {
    const count = (this.contexts.get(step.binding) ?? 0) + 1;
    const limit = MAX_CONTEXTS + planner.catalog.within.length;
    this.contexts.set(step.binding, count);
    if (count > limit) this.excess ??= { kind: 'too-many-contexts', service: step, limit };
    return this.excess;
  }
}
