import type { Diagnostic, GraphData, GraphEdge, GraphNode } from '@tenon/core';
import { type Faults, faultsOf, groupBy } from '../graph/picture';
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
}

const MOST_FOLDERS = 60;
const { compare } = new Intl.Collator(undefined, { numeric: true });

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
  // What is missing has no home, so it is counted with the first service that needs it.
  const homeOf = ({ id, kind }: GraphNode): number => (kind === 'missing' ? (incoming[id][0]?.from ?? id) : id);
  const groups = [...groupBy(nodes, (node) => names[homeOf(node)] || `No ${groupNoun}`)]
    .map(([name, members]) => ({
      name,
      members,
    }))
    .sort((a, b) => compare(a.name, b.name));
  const groupOf: number[] = [];
  groups.forEach(({ members }, index) => members.forEach(({ id }) => (groupOf[id] = index)));

  const diagnostics = bySeverity(graph.diagnostics);
  return { ...graph, diagnostics, faults: faultsOf(graph), groups, groupNoun, groupOf, outgoing, incoming };
}

export const severityAt = (model: Model, id: number): Diagnostic['severity'] | undefined =>
  model.faults.at.get(id)?.[0].severity;

/** The services that have every word of the query, best first. With no query, all that exist, by name. */
export function search({ nodes }: Model, query: string): GraphNode[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const whole = query.trim().toLowerCase();
  const found = nodes.flatMap((node) => {
    const { name, key, named, module, lifetime, role, kind, location } = node;
    const text = [
      name,
      key,
      named,
      module,
      lifetime,
      role === 'decorator' && role,
      kind !== 'class' && kind,
      location?.file,
    ]
      .filter(Boolean)
      .join('\n')
      .toLowerCase();
    if (words.length > 0 ? !words.every((word) => text.includes(word)) : kind === 'missing') return [];
    const own = name.toLowerCase();
    return { node, rank: [own === whole, own.startsWith(whole), own.includes(whole), true].indexOf(true) };
  });
  return found.sort((a, b) => a.rank - b.rank || compare(a.node.name, b.node.name)).map(({ node }) => node);
}
