import type { GraphData, GraphEdge, GraphNode } from '@tenon/core';
import { groupBy } from '../group-by';
import { visible } from '../text';
import { COLOURS, FAULT_COLOURS, type Faults, faultsOf, labelOf, linesOf, pairOf, toneOf } from './picture';

/** Graphviz reads backslash codes and HTML entities even in a quoted string. */
const escape = (text: string): string => text.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');

function attributes(values: Record<string, string | false | undefined>): string {
  const set = Object.entries(values).filter(([, value]) => value);
  return set.length > 0 ? ` [${set.map(([name, value]) => `${name}="${value}"`).join(', ')}]` : '';
}

function nodeLine(node: GraphNode, faults: Faults): string {
  const [fill, outline] = COLOURS[toneOf(node)];
  const severity = faults.at.get(node.id)?.[0].severity;
  return `n${node.id}${attributes({
    label: linesOf(node, faults).map(escape).join('\\n'),
    fillcolor: fill,
    color: severity ? FAULT_COLOURS[severity] : outline,
    penwidth: severity && '2',
    peripheries: node.role === 'decorator' && '2',
    style: node.kind === 'missing' && 'rounded,filled,dashed',
  })};`;
}

function edgeLine(edge: GraphEdge, faults: Faults): string {
  const severity = faults.along.get(pairOf(edge));
  return `n${edge.from} -> n${edge.to}${attributes({
    label: escape(labelOf(edge)),
    style: edge.lazy && 'dashed',
    color: severity && FAULT_COLOURS[severity],
    penwidth: severity && '2',
  })};`;
}

export function toDot(graph: GraphData): string {
  const faults = faultsOf(graph);
  const nodes = [...groupBy(graph.nodes, (node) => node.module)].flatMap(([module, members], index) => {
    const lines = members.map((node) => nodeLine(node, faults));
    if (module === undefined) return lines;
    const body = [`label="${escape(visible(module))}";`, ...lines];
    return [`subgraph cluster_${index} {`, ...body.map((line) => `  ${line}`), '}'];
  });
  const lines = [
    'graph [rankdir=LR, fontname=Helvetica, style=rounded, color="#9ca3af"];',
    'node [shape=box, style="rounded,filled", fontname=Helvetica, fontsize=11];',
    'edge [color="#6b7280", fontname=Helvetica, fontsize=9];',
    ...nodes,
    ...graph.edges.map((edge) => edgeLine(edge, faults)),
  ];
  return `digraph tenon {\n${lines.map((line) => `  ${line}\n`).join('')}}\n`;
}
