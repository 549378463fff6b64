import type { Binding, Class } from '../model/binding';
import type { Fault } from '../model/faults';
import type { Step } from '../model/plan';
import { NONE } from '../model/types';

/** A binding that a dependency would get, if its consumer were within this class. */
export interface OutOfReach {
  readonly binding: Binding;
  readonly within: Class;
}

/** A list for each of a few steps. It keeps no step alive, since a child container can end before its parent. */
export class StepLists<T> {
  /** In a graph with no fault, nothing needs looking up. */
  isEmpty = true;
  private readonly lists = new WeakMap<Step, T[]>();

  add(step: Step, item: T): void {
    this.isEmpty = false;
    const list = this.lists.get(step);
    if (list) list.push(item);
    else this.lists.set(step, [item]);
  }

  of(step: Step): readonly T[] {
    return this.isEmpty ? NONE : (this.lists.get(step) ?? NONE);
  }
}

/**
 * What planning noticed, for the checks. It is kept by step, so that a check sees only what concerns the steps that it
 * is given. A container shares it with its children.
 */
export class Observations {
  /** What is wrong with the step itself. */
  readonly faults = new StepLists<Fault>();
  /** What may be wrong with it. */
  readonly suspicions = new StepLists<Fault>();
  /** The bindings that were passed over on the way to its inputs, and that the user may have meant. */
  readonly notes = new StepLists<Fault>();
  readonly outOfReach = new StepLists<OutOfReach>();

  note(reportTo: Step | Fault[] | undefined, fault: Fault): void {
    if (Array.isArray(reportTo)) reportTo.push(fault);
    else if (reportTo) this.notes.add(reportTo, fault);
  }
}
