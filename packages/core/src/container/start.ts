/** Decides which singletons `start()` builds. */
import type { ServiceStep } from '../model/plan';
import { isLazy, isSingleton, isTemplate } from '../model/steps';
import { AWAITS } from '../model/traits';
import { NONE } from '../model/types';
import { reach } from '../model/walk';
import { entryPoints, type Graph, type WholeGraph } from '../plan/graph';
import { liveGraph } from '../plan/live-graph';
import { buildSingletons } from '../runtime/start';
import type { ScopeState } from '../runtime/state';

/** The singletons that `start` builds, each after those that it needs. */
function singletonsOf(graph: Graph): ServiceStep[] {
  const singletons = graph.steps.filter((step) => isSingleton(step) && !isTemplate(step)) as ServiceStep[];
  if (!graph.steps.some(isLazy)) return singletons;
  const wanted = reach(entryPoints(graph), (step) => (isLazy(step) ? NONE : step.inputs));
  return singletons.filter((step) => step.traits & AWAITS || wanted.has(step));
}

export function start(root: ScopeState, graph: WholeGraph): Promise<void> {
  return buildSingletons(root, singletonsOf(liveGraph(graph)));
}
