/** Whether a binding applies at a site. */
import { applyTo, type Candidate } from '../catalog/matching';
import type { Binding, Condition } from '../model/binding';
import type { DecorationSite, InjectionSite } from '../model/markers';
import type { TypeData } from '../model/metadata';
import { isSubclass } from '../read/classes';
import { toKey } from '../read/requests';
import { PlanningFailure, type Planning, type Site } from './planning';

/** What a decorator's condition is told of the service that it would wrap. */
export type Decorated = Omit<DecorationSite, keyof InjectionSite>;

export function injectionSite(key: TypeData, { consumer, member }: Site): InjectionSite {
  return Object.freeze({ key: toKey(key), consumer: consumer?.step.cls, member });
}

/** The bindings that apply to a type at a site. */
export function applicable(
  planner: Planning,
  bindings: readonly Binding[],
  key: TypeData,
  site: Site,
  decorated?: Decorated,
): Candidate[] {
  const candidates: Candidate[] = [];
  for (let i = 0; i < bindings.length; i++) {
    const binding = bindings[i];
    const candidate = applyTo(binding, key);
    if (candidate === undefined) continue;
    const { unmet } = candidate;
    if (unmet === undefined) {
      if (binding.conditions.length === 0 || meetsConditions(planner, candidate, site, decorated)) {
        candidates.push(candidate);
      }
    } else if (unmet.fit !== 'none') {
      const subjects = [binding];
      planner.observations.note(site.reportTo, { kind: 'passed-over', unmet, by: 'constraint', binding, subjects });
    }
  }
  return candidates;
}

function meetsConditions(planner: Planning, candidate: Candidate, site: Site, decorated?: Decorated): boolean {
  const { binding } = candidate;
  const outside = [];
  for (const condition of binding.conditions) {
    if (condition.kind === 'when') {
      if (!ask(binding, condition, { ...injectionSite(candidate.key, site), ...decorated })) return false;
    } else if (condition.kind === 'injectedInto') {
      if (!isSubclass(site.consumer?.step.cls, condition.cls)) return false;
    } else if (!site.within.includes(condition.cls)) outside.push(condition.cls);
  }
  const { reportTo } = site;
  if (outside.length === 1 && reportTo && !Array.isArray(reportTo)) {
    planner.observations.outOfReach.add(reportTo, { binding, within: outside[0] });
  }
  return outside.length === 0;
}

/** Calls the function of a `when`. */
export function ask(binding: Binding, { test }: Extract<Condition, { kind: 'when' }>, site: InjectionSite): boolean {
  let answer: unknown;
  try {
    answer = test(site as DecorationSite);
  } catch (error) {
    throw new PlanningFailure({ kind: 'threw', by: 'condition', binding, context: { error } });
  }
  if (answer instanceof Promise) throw new PlanningFailure({ kind: 'async-condition', binding });
  return Boolean(answer);
}
