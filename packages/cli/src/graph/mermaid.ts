import type { GraphData, GraphEdge, GraphNode } from '@tenon/core';
import { groupBy } from '../group-by';
import { count, visible } from '../text';
import { COLOURS, FAULT_COLOURS, type Faults, faultsOf, labelOf, linesOf, pairOf, toneOf } from './picture';

/**
 * Mermaid reads HTML, Markdown, maths, icons and its own directives inside a quoted label, even the words
 * `direction LR`. So all ASCII punctuation becomes an entity, but for commas and what joins two words.
 */
function escape(text: string): string {
  const special = /[!-+/:-@[-^`{-~]|(?<![a-z])[-._]|[-._](?![a-z])|(?<=direction|^) |(?<=www)\./gi;
  return text.replace(special, (character) => `#${character.charCodeAt(0)};`) || '#32;';
}

function nodeLine(node: GraphNode, faults: Faults): string {
  const label = `"${linesOf(node, faults).map(escape).join('<br>')}"`;
  return `n${node.id}${node.role === 'decorator' ? `[[${label}]]` : `(${label})`}:::${toneOf(node)}`;
}

function edgeLine(edge: GraphEdge): string {
  const label = labelOf(edge);
  return `n${edge.from} ${edge.lazy ? '-.->' : '-->'}${label && `|"${escape(label)}"|`} n${edge.to}`;
}

/** The defaults of Mermaid's `maxTextSize` and `maxEdges`. */
const [MOST_CHARACTERS, MOST_LINKS] = [50_000, 500];

/** What to tell the user, if Mermaid will refuse to draw this text. */
export function mermaidWarning(text: string, { edges }: GraphData): string | undefined {
  const exceeded = [
    { size: text.length, noun: 'character', limit: MOST_CHARACTERS, setting: 'maxTextSize' },
    { size: edges.length, noun: 'link', limit: MOST_LINKS, setting: 'maxEdges' },
  ].filter(({ size, limit }) => size > limit);
  if (exceeded.length === 0) return undefined;
  const sizes = exceeded.map(({ size, noun }) => count(size, noun)).join(' and ');
  const limits = exceeded.map(({ limit }) => limit.toLocaleString('en')).join(' and ');
  const settings = exceeded.map(({ setting }) => setting).join(' and ');
  return (
    `Mermaid will refuse this flowchart: it has ${sizes}, and Mermaid takes ${limits} at most. ` +
    `Use --format html or dot, or raise ${settings} where you set Mermaid up.`
  );
}

export function toMermaid(graph: GraphData): string {
  const faults = faultsOf(graph);
  const marked = (severity: keyof typeof FAULT_COLOURS): string => `stroke:${FAULT_COLOURS[severity]},stroke-width:3px`;
  const nodes = [...groupBy(graph.nodes, (node) => node.module)].flatMap(([module, members], index) => {
    const lines = members.map((node) => nodeLine(node, faults));
    if (module === undefined) return lines;
    return [`subgraph m${index} ["${escape(visible(module))}"]`, ...lines.map((line) => `  ${line}`), 'end'];
  });
  const lines = [
    ...nodes,
    ...graph.edges.map(edgeLine),
    ...Object.entries(COLOURS).map(
      ([tone, [fill, line]]) => `classDef ${tone} fill:${fill},stroke:${line},color:#111827`,
    ),
    ...[...faults.at].map(([id, [worst]]) => `style n${id} ${marked(worst.severity)}`),
    ...graph.edges.flatMap((edge, index) => {
      const severity = faults.along.get(pairOf(edge));
      return severity ? [`linkStyle ${index} ${marked(severity)}`] : [];
    }),
  ];
  return `flowchart LR\n${lines.map((line) => `  ${line}\n`).join('')}`;
}
