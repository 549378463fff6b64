import type { GraphData } from '@tenon/core';
import { nodesOn } from './picture';

/** A module's class is a service too. With no link and no fault, its box would only repeat the name of its frame. */
export function withoutBareModules({ version, nodes, edges, diagnostics }: GraphData): GraphData {
  const used = new Set([...edges.flatMap(({ from, to }) => [from, to]), ...diagnostics.flatMap(nodesOn)]);
  const kept = nodes.filter(({ id, name, module }) => name !== module || used.has(id));
  const ids = new Map<number | undefined, number>(kept.map(({ id }, index) => [id, index]));
  return {
    version,
    nodes: kept.map((node, id) => ({ ...node, id })),
    edges: edges.map((edge) => ({ ...edge, from: ids.get(edge.from)!, to: ids.get(edge.to)! })),
    diagnostics: diagnostics.map((diagnostic) => ({
      ...diagnostic,
      path: diagnostic.path.map((step) => ({ ...step, node: ids.get(step.node) })),
    })),
  };
}
