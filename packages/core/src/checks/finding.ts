import type { Fault } from '../model/faults';
import type { Step } from '../model/plan';
import type { Graph, WholeGraph } from '../plan/graph';

/** A fault, and its place in the graph. */
export interface Finding {
  readonly fault: Fault;
  /** The report leads to this step from the nearest entry point. */
  readonly at?: Step;
  /** The rest of the path, from `at` on; without `at`, all of it. It is worked out only if it is reported. */
  readonly way?: () => readonly Step[];
}

/** Adds what it finds in any part of a graph to `findings`. */
export type Check = (graph: Graph, findings: Finding[]) => void;

/** The same, for what can be told only from all the bindings. */
export type WholeCheck = (graph: WholeGraph, findings: Finding[]) => void;
