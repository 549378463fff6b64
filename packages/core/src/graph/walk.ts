/** Walks over the graph. None of them recurses, so depth is no limit. */
import { NONE } from '../model/types';
import type { Node } from './node';

export type Edges = (node: Node) => readonly Node[];

export const allInputs: Edges = (node) => node.inputs;

/** What is built together with a node. */
export const eagerInputs: Edges = (node) => (node.isDeferred ? NONE : node.inputs);

/** What a node keeps for as long as it lives. */
export const heldInputs: Edges = (node) => (node.isLazy || node.kind === 'Promise' ? node.inputs : eagerInputs(node));

export interface Survey {
  /** Each after its inputs, as far as loops allow. */
  readonly nodes: readonly Node[];
  readonly cyclic: boolean;
}

let visits = 0;

/** The nodes under `roots`, leaving out each that `skip` accepts and what only it leads to. */
export function survey(roots: readonly Node[], skip?: (node: Node) => boolean, edges: Edges = allInputs): Survey {
  const entered = ++visits;
  const left = ++visits;
  const nodes: Node[] = [];
  const stack: Node[] = [];
  const positions: number[] = [];
  let cyclic = false;
  const enter = (node: Node): void => {
    if (node.visit === entered) cyclic = true;
    else if (node.visit !== left && !skip?.(node)) {
      node.visit = entered;
      stack.push(node);
      positions.push(0);
    }
  };
  for (const root of roots) {
    enter(root);
    while (stack.length) {
      const top = stack.length - 1;
      const inputs = edges(stack[top]);
      if (positions[top] < inputs.length) enter(inputs[positions[top]++]);
      else {
        stack[top].visit = left;
        nodes.push(stack.pop()!);
        positions.pop();
      }
    }
  }
  return { nodes, cyclic };
}

/** Maps each node that was reached to the one before it on a shortest way there. */
export type Trail = Map<Node, Node | undefined>;

export function reach(starts: Iterable<Node>, edges: Edges, trail: Trail = new Map()): Trail {
  const queue = [...starts].filter((node) => !trail.has(node));
  for (const node of queue) trail.set(node, undefined);
  for (const node of queue) {
    for (const next of edges(node)) {
      if (trail.has(next)) continue;
      trail.set(next, node);
      queue.push(next);
    }
  }
  return trail;
}

/** The way to a node, or its last `limit` steps. */
export function wayTo(node: Node, trail: Trail, limit = Infinity): Node[] {
  const way: Node[] = [];
  for (let at: Node | undefined = node; at && way.length < limit; at = trail.get(at)) way.push(at);
  return way.reverse();
}

/** The edges among `nodes`, turned round. */
export function reversed(nodes: readonly Node[], edges: Edges): Edges {
  const consumers = new Map<Node, Node[]>(nodes.map((node) => [node, []]));
  for (const node of nodes) for (const input of edges(node)) consumers.get(input)?.push(node);
  return (node) => consumers.get(node) ?? NONE;
}

/** The ways from one input of a service, through its markers, to the services behind them. */
export function waysToServices(input: Node, edges: Edges = allInputs): Node[][] {
  if (input.isService) return [[input]];
  return edges(input).flatMap((next) => waysToServices(next, edges).map((way) => [input, ...way]));
}
