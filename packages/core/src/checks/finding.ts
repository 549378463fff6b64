import type { Fault } from '../diagnostics/fault';
import type { Graph } from '../graph/graph';
import type { Node } from '../graph/node';

/** A fault, and its place in the graph. */
export interface Finding {
  readonly fault: Fault;
  /** The report leads to this node from the nearest entry point. */
  readonly at?: Node;
  /** The rest of the path, from `at` on; without `at`, all of it. It is worked out only if it is reported. */
  readonly way?: () => readonly Node[];
}

export type Check = (graph: Graph) => Iterable<Finding>;
