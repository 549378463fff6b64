/** Building ahead of time: `start` and `dryRun`. */
import type { Diagnostic } from '../diagnostics/diagnostic';
import { TenonError } from '../diagnostics/error';
import { SKIPPED } from '../explain/misuse/containers';
import { nameOfStep } from '../explain/names';
import type { ServiceStep, Step } from '../model/plan';
import { coreOf, isLazy, isSingleton, isTemplate } from '../model/steps';
import { AWAITS } from '../model/traits';
import { NONE } from '../model/types';
import { eagerInputs, reach, reversed, type Trail } from '../model/walk';
import { entryPoints, type Graph, type WholeGraph } from '../plan/graph';
import { liveGraph } from '../plan/live-graph';
import { runIn } from '../runtime/ambient';
import { dispose } from '../runtime/disposal';
import { assertBuildable } from '../runtime/entry';
import { buildIn, buildSingletons } from '../runtime/start';
import { EVERY_TAG, type ScopeState } from '../runtime/state';
import { culprits } from './host';
import type { DryRunReport } from './settings';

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

export async function dryRun(root: ScopeState, whole: WholeGraph): Promise<DryRunReport> {
  const graph = liveGraph(whole, (step) => !isSingleton(coreOf(step)));
  const scope = root.spawn('scope', EVERY_TAG);
  const built: Trail = new Map();
  const skipped: { name: string; reason: string }[] = [];
  const failures = new Map<string, { diagnostic: Diagnostic; cause: unknown }>();
  // What needs a service that has failed is not tried, or that one would run again for each of its consumers.
  const doomed = new Map<Step, unknown>();
  const consumers = reversed(graph.steps, eagerInputs);
  const isBuildable = (step: Step): boolean => (step.kind === 'class' || step.kind === 'factory') && !isTemplate(step);

  // A plan that is too large is refused here, before its parts are built one by one.
  graph.steps
    .toReversed()
    .filter(isBuildable)
    .forEach((step) => assertBuildable(step, root));

  // Consumers first, so that what they build is not built again by itself.
  for (const step of graph.steps.toReversed()) {
    if (!isBuildable(step) || built.has(step)) continue;
    if (step.assisted.length) {
      skipped.push({ name: nameOfStep(step), reason: SKIPPED.assisted });
      continue;
    }
    try {
      if (doomed.has(step)) throw doomed.get(step);
      await runIn(scope, () => buildIn(scope, step));
      reach([step], eagerInputs, built);
    } catch (error) {
      const { diagnostics, cause } = error as TenonError;
      const [diagnostic] = diagnostics;
      const culprit = culprits.get(error as TenonError);
      if (culprit && !doomed.has(culprit))
        for (const each of reach([culprit], consumers).keys()) doomed.set(each, error);
      const reason = SKIPPED.scopeValue(diagnostic.path.at(-1)?.name);
      if (diagnostic.code === 'missing-scope-value') skipped.push({ name: nameOfStep(step), reason });
      else if (!failures.has(diagnostic.message)) failures.set(diagnostic.message, { diagnostic, cause });
    }
  }
  const disposal = await dispose(scope).then(
    () => undefined,
    (error: TenonError) => error,
  );
  const faults = [...failures.values()];
  const diagnostics = [...faults.map(({ diagnostic }) => diagnostic), ...(disposal?.diagnostics ?? NONE)];
  if (diagnostics.length)
    throw new TenonError(diagnostics, { ...(faults[0] && { cause: faults[0].cause }), errors: disposal?.errors });
  return { built: [...built.keys()].filter(isBuildable).length, skipped: skipped.reverse() };
}
