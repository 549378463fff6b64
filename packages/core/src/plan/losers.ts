import { originOf } from '../catalog/found';
import type { Binding } from '../model/binding';
import { groupBy } from '../model/group-by';
import { serialOf, textOf } from '../model/types';
import { servicesFor, winnersAmong } from './choosing';
import { applicable } from './conditions';
import { DIRECT, type Planning } from './planning';

const unborrowed = (binding: Binding): Binding => binding.borrowed?.binding ?? binding;

/** Finds the services that are registered, but that another always beats. */
export class Losers {
  /** Many classes can share an interface, and each would compare itself with all the others. */
  private readonly byKey = new Map<string, ReadonlySet<Binding>>();

  constructor(private readonly planner: Planning) {}

  /** Whether a service with no condition beats it, wherever its own module asks for its key. */
  isBeaten(binding: Binding): boolean {
    const { planner } = this;
    const { key, name, module } = binding;
    if (planner.catalog.replacementOf(binding)) return true;
    const id = textOf(key, true) + serialOf(name) + serialOf(module);
    let beaten = this.byKey.get(id);
    if (!beaten) {
      const plain = servicesFor(planner, key, name).filter(({ conditions }) => conditions.length === 0);
      const candidates = applicable(planner, plain, key, DIRECT);
      const winners = new Set(winnersAmong(planner, candidates, module));
      beaten = new Set(candidates.filter((each) => !winners.has(each)).map((each) => each.binding));
      this.byKey.set(id, beaten);
    }
    return beaten.has(binding);
  }

  /** The bindings of each found class that had an interface and lost all of them, and of each such method. */
  lostClasses(): Set<Binding> {
    const { catalog } = this.planner;
    const found = catalog.registered().filter((each) => each.found && each.role === 'service');
    const lost = new Set<Binding>();
    for (const [origin, bindings] of groupBy(found, (binding) => originOf(unborrowed(binding)))) {
      if (catalog.isExcluded(origin)) continue;
      // Nothing competes for the key of a class itself, whereas the key of a method is like an interface.
      const contested = origin.cls ? bindings.filter((binding) => unborrowed(binding) !== origin) : bindings;
      if (contested.length === 0 || !contested.every((binding) => this.isBeaten(binding))) continue;
      for (const binding of bindings) if (!catalog.replacementOf(binding)) lost.add(binding);
    }
    return lost;
  }
}
