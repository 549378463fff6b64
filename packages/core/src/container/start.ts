/** Building ahead of time: `start` and `dryRun`. */
import type { Diagnostic } from '../diagnostics/diagnostic';
import { TenonError } from '../diagnostics/error';
import { entryPoints, type Graph } from '../graph/graph';
import type { Node } from '../graph/node';
import { AWAITS } from '../graph/traits';
import { eagerInputs, reach, reversed, type Trail } from '../graph/walk';
import { NONE } from '../model/types';
import { entryFor } from '../resolve/deferred';
import { culprits } from '../resolve/failure';
import { runIn } from '../scope/ambient';
import { assertOpen, dispose } from '../scope/disposal';
import { EVERY_TAG, type RootState } from '../scope/state';
import type { DryRunReport } from './api';

export async function start(root: RootState, graph: Graph): Promise<void> {
  const wanted = reach(entryPoints(graph), (node) => (node.isLazy ? NONE : node.inputs));
  for (const node of graph.nodes) {
    if (node.lifetime !== 'singleton' || node.template) continue;
    assertOpen(root);
    if (node.traits & AWAITS) await entryFor(node).build(root, NONE, true);
    else if (wanted.has(node)) entryFor(node).getIn(root);
  }
}

export async function dryRun(root: RootState, graph: Graph): Promise<DryRunReport> {
  const scope = root.spawn('scope', EVERY_TAG);
  const built: Trail = new Map();
  const skipped: { name: string; reason: string }[] = [];
  const failures = new Map<string, { diagnostic: Diagnostic; cause: unknown }>();
  // What needs a service that has failed is not tried, or that one would run again for each of its consumers.
  const doomed = new Map<Node, unknown>();
  const consumers = reversed(graph.nodes, eagerInputs);
  const isBuildable = (node: Node): boolean => (node.kind === 'class' || node.kind === 'factory') && !node.template;

  // A plan that is too large is refused here, before its parts are built one by one.
  graph.nodes.toReversed().filter(isBuildable).forEach(entryFor);

  // Consumers first, so that what they build is not built again by itself.
  for (const node of graph.nodes.toReversed()) {
    if (!isBuildable(node) || built.has(node)) continue;
    if (node.assisted.length) {
      skipped.push({ name: node.name, reason: 'it needs arguments from its caller' });
      continue;
    }
    try {
      if (doomed.has(node)) throw doomed.get(node);
      await runIn(scope, () => entryFor(node).build(scope));
      reach([node], eagerInputs, built);
    } catch (error) {
      const { diagnostics, cause } = error as TenonError;
      const [diagnostic] = diagnostics;
      const culprit = culprits.get(error as TenonError);
      if (culprit && !doomed.has(culprit))
        for (const each of reach([culprit], consumers).keys()) doomed.set(each, error);
      const reason = `it needs the scope value ${diagnostic.path.at(-1)?.name}`;
      if (diagnostic.code === 'missing-scope-value') skipped.push({ name: node.name, reason });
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
