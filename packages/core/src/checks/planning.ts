import type { Graph } from '../graph/graph';
import type { Finding } from './finding';

/** What went wrong while bindings were read and chosen. */
export function* planningFaults({ planner, nodes }: Graph): Iterable<Finding> {
  for (const fault of planner.catalog.faults) yield { fault };
  for (const node of nodes) for (const fault of node.faults) yield { fault, at: node };
}

/** The warnings that came up meanwhile. */
export function planningNotes({ planner }: Graph): Iterable<Finding> {
  return [...planner.notes.values()].map((fault) => ({ fault }));
}
