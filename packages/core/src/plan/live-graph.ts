/** Which services a start may build: those that somebody can get. */
import type { Binding, Class } from '../model/binding';
import type { InjectionSite } from '../model/markers';
import type { Step } from '../model/plan';
import { isService } from '../model/steps';
import { AWAITS } from '../model/traits';
import { survey } from '../model/walk';
import { isSubclass } from '../read/classes';
import { ask } from './conditions';
import type { Graph, WholeGraph } from './graph';
import { Losers } from './losers';
import { PlanningFailure } from './planning';

/** `depends` means that it does not apply to a direct resolve, but may apply to a class that is not registered. */
type Applies = 'yes' | 'no' | 'depends';

/**
 * The graph without the bindings that are never chosen: those whose condition holds nowhere, and the fallbacks that
 * lose. Such a binding stays if another service needs it, or if `keep` accepts its step.
 */
export function liveGraph(graph: WholeGraph, keep?: (root: Step) => boolean): Graph {
  const { planner, bindings } = graph;
  const losers = new Losers(planner);
  const isLive = (root: Step, binding: Binding): boolean => {
    if (binding.role === 'decorator' || (binding.fallback && isBeaten(graph, losers, binding))) return false;
    if (binding.conditions.length === 0) return true;
    const applies = appliesDirectly(graph, binding);
    // `create` can build a synchronous service on demand. An asynchronous one has to be built by `start()`.
    return applies === 'yes' || (applies === 'depends' && (root.traits & AWAITS) !== 0);
  };
  const roots = graph.roots.filter((root, i) => isLive(root, bindings[i]) || keep?.(root));
  return roots.length === graph.roots.length ? graph : { planner, roots, steps: survey(roots).steps };
}

function isBeaten({ planner }: Graph, losers: Losers, fallback: Binding): boolean {
  if (fallback.role === 'service') return losers.isBeaten(fallback);
  const parts = planner.catalog.partsOf(fallback.key, fallback.name);
  return parts.some((part) => part.role === 'element' && !part.fallback && part.conditions.length === 0);
}

function appliesDirectly({ planner, steps }: Graph, binding: Binding): Applies {
  const isPlanned = (cls: Class): boolean => steps.some((step) => isService(step) && isSubclass(step.cls, cls));
  const answers = binding.conditions.map((condition): Applies => {
    if (condition.kind !== 'when') return isPlanned(condition.cls) ? 'no' : 'depends';
    let readsConsumer = false;
    const site: InjectionSite = {
      key: planner.catalog.keyOf(binding.key),
      get consumer() {
        return void (readsConsumer = true);
      },
      get member() {
        return void (readsConsumer = true);
      },
    };
    try {
      if (ask(binding, condition, site)) return 'yes';
    } catch (error) {
      // A condition need not expect a direct resolve that nobody makes.
      if (!(error instanceof PlanningFailure)) throw error;
    }
    return readsConsumer ? 'depends' : 'no';
  });
  if (answers.includes('no')) return 'no';
  return answers.includes('depends') ? 'depends' : 'yes';
}
