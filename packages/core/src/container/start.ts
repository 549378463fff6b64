/** Building ahead of time: `start` and `dryRun`. */
import type { Diagnostic } from '../diagnostics/diagnostic';
import { TenonError } from '../diagnostics/error';
import { entryPoints, type Graph } from '../graph/graph';
import type { Node } from '../graph/node';
import { AWAITS } from '../graph/traits';
import { allInputs, eagerInputs, reach, reversed, type Trail } from '../graph/walk';
import { NONE } from '../model/types';
import { entryFor } from '../resolve/deferred';
import { errorOf } from '../resolve/entry';
import { combine, culprits } from '../resolve/failure';
import { Attempt } from '../resolve/interpreter';
import { runIn } from '../scope/ambient';
import { assertOpen, dispose, disposeSome } from '../scope/disposal';
import { EVERY_TAG, type RootState, type ScopeState } from '../scope/state';
import { unlessLooping } from '../scope/waiting';
import type { DryRunReport } from './api';

/** The singletons that `start` builds, each after those that it needs. */
function singletonsOf(graph: Graph): Node[] {
  const wanted = reach(entryPoints(graph), (node) => (node.isLazy ? NONE : node.inputs));
  return graph.nodes.filter(
    (node) => node.lifetime === 'singleton' && !node.template && (node.traits & AWAITS || wanted.has(node)),
  );
}

export function start(root: RootState, graph: Graph): Promise<void> {
  const attempt = new Attempt(true);
  const singletons = singletonsOf(graph);
  // An app stops what it has started, and disposes the whole container.
  const build = !root.isConcurrent ? inTurn : root.observer || root.inUse ? atOnce : atOnceOrNotAtAll;
  return unlessLooping(build(root, singletons, attempt), attempt);
}

/** Builds with leave to await anything. */
export async function buildFor(owner: ScopeState, node: Node, attempt = new Attempt()): Promise<void> {
  try {
    await entryFor(node).build(owner, NONE, true, attempt);
  } catch (error) {
    throw errorOf([error, ...attempt.others]);
  }
}

async function inTurn(root: RootState, singletons: readonly Node[], attempt: Attempt): Promise<void> {
  for (const node of singletons) {
    assertOpen(root);
    if (node.traits & AWAITS) await buildFor(root, node, attempt);
    else entryFor(node).getFor(root);
  }
}

async function atOnce(root: RootState, singletons: readonly Node[], attempt: Attempt): Promise<void> {
  const outcomes = await Promise.allSettled(
    singletons.map(async (node) => entryFor(node).build(root, NONE, true, attempt)),
  );
  const thrown = outcomes.flatMap((outcome) => (outcome.status === 'rejected' ? [outcome.reason] : []));
  if (!thrown.length) return;
  assertOpen(root);
  throw errorOf([...thrown, ...attempt.others]);
}

/** If anything fails, it disposes and forgets what it has built, except what others have got in the meantime. */
async function atOnceOrNotAtAll(root: RootState, singletons: readonly Node[], attempt: Attempt): Promise<void> {
  const isNew = ({ lifetime, cell }: Node): boolean =>
    lifetime === 'singleton' && cell!.planner === root.planner && cell!.value === undefined;
  const fresh = [...reach(singletons, eagerInputs).keys()].filter(isNew);
  const { owned } = root.ledger!;
  const earlier = new Set(owned);
  const inUse = (root.inUse = new Set());
  try {
    await atOnce(root, singletons, attempt);
    root.inUse = undefined;
  } catch (error) {
    root.inUse = undefined;
    if (root.isClosed) throw error;
    const kept = reach(inUse, allInputs);
    for (const node of fresh) if (!kept.has(node)) node.cell!.value = undefined;
    const made = [...owned].filter((holding) => !earlier.has(holding) && !kept.has(holding.subject as Node));
    await disposeSome(root, made).catch((failure: TenonError) => {
      throw combine([error as TenonError, failure]);
    });
    throw error;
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
      await runIn(scope, () => buildFor(scope, node));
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
