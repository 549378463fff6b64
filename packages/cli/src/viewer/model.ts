import type { Diagnostic, GraphData, GraphEdge, GraphNode } from '@tenon/core';
import { type Faults, faultsOf, nodesOn } from '../graph/picture';
import { groupBy } from '../group-by';
import { bySeverity } from '../text';

/** A module or, where there are none, a source folder. */
export interface Group {
  readonly name: string;
  readonly members: readonly GraphNode[];
}

/** The graph, indexed for the questions that the page asks. */
export interface Model extends GraphData {
  readonly faults: Faults;
  readonly groups: readonly Group[];
  readonly groupNoun: 'module' | 'folder';
  /** By node: the index of its group. */
  readonly groupOf: readonly number[];
  readonly outgoing: readonly GraphEdge[][];
  readonly incoming: readonly GraphEdge[][];
  /** By node: if another file has a service of the same name, as much of its path as tells the two apart. */
  readonly fileHints: readonly (string | undefined)[];
}

const MOST_FOLDERS = 60;
export const { compare } = new Intl.Collator(undefined, { numeric: true });

/** Cuts the paths back until there are few enough folders to draw. */
function folders(nodes: readonly GraphNode[]): string[] {
  const paths = nodes.map((node) => (node.location ?? node.registeredAt)?.file.split('/').slice(0, -1));
  const cutAt = (depth: number): string[] =>
    paths.map((path) => (path ? `${path.slice(0, depth).join('/') || '.'}/` : ''));
  let names = cutAt(1);
  for (let depth = 2; depth < 10; depth++) {
    const deeper = cutAt(depth);
    if (new Set(deeper).size > MOST_FOLDERS && new Set(names).size > 2) break;
    names = deeper;
  }
  return names;
}

function fileHintsOf(nodes: readonly GraphNode[]): (string | undefined)[] {
  const fileHints: (string | undefined)[] = [];
  const placed = nodes.flatMap(({ id, name, location }) => (location ? [{ id, name, ...location }] : []));
  for (const alike of groupBy(placed, ({ name }) => name).values()) {
    const files = new Set(alike.map(({ file }) => file));
    if (files.size < 2) continue;
    const ending = (file: string, parts: number): string => file.split('/').slice(-parts).join('/');
    let parts = 1;
    while (new Set([...files].map((file) => ending(file, parts))).size < files.size) parts++;
    for (const { id, file } of alike) fileHints[id] = ending(file, parts);
  }
  return fileHints;
}

export function modelOf(graph: GraphData): Model {
  const { nodes, edges } = graph;
  const outgoing = nodes.map((): GraphEdge[] => []);
  const incoming = nodes.map((): GraphEdge[] => []);
  for (const edge of edges) {
    outgoing[edge.from].push(edge);
    incoming[edge.to].push(edge);
  }

  const groupNoun = nodes.some((node) => node.module !== undefined) ? 'module' : 'folder';
  const names = groupNoun === 'module' ? nodes.map((node) => node.module) : folders(nodes);
  const faults = faultsOf(graph);
  // A missing service is in no group of its own, so it is counted with the consumer that its fault names.
  const representativeOf = ({ id, kind }: GraphNode): number => {
    if (kind !== 'missing') return id;
    const [fault] = faults.at.get(id) ?? [];
    return (fault && nodesOn(fault).at(-2)) ?? incoming[id][0]?.from ?? id;
  };
  const groups = [...groupBy(nodes, (node) => names[representativeOf(node)] || `No ${groupNoun}`)]
    .map(([name, members]) => ({
      name,
      members,
    }))
    .sort((a, b) => compare(a.name, b.name));
  const groupOf: number[] = [];
  groups.forEach(({ members }, index) => members.forEach(({ id }) => (groupOf[id] = index)));

  const diagnostics = bySeverity(graph.diagnostics);
  return {
    ...graph,
    diagnostics,
    faults,
    groups,
    groupNoun,
    groupOf,
    outgoing,
    incoming,
    fileHints: fileHintsOf(nodes),
  };
}

export const severityAt = (model: Model, id: number): Diagnostic['severity'] | undefined =>
  model.faults.at.get(id)?.[0].severity;
