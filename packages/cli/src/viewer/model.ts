import type { Diagnostic, GraphData, GraphEdge, GraphNode } from '@tenon/core';
import { type Faults, faultsOf, groupBy, nodesOn } from '../graph/picture';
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
  /** By node: as much of its place in the source as tells it from others of its name, if there are any. */
  readonly whereabouts: readonly (string | undefined)[];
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

function whereaboutsOf(nodes: readonly GraphNode[]): (string | undefined)[] {
  const whereabouts: (string | undefined)[] = [];
  const placed = nodes.flatMap(({ id, name, location }) => (location ? [{ id, name, ...location }] : []));
  for (const alike of groupBy(placed, ({ name }) => name).values()) {
    const files = new Set(alike.map(({ file }) => file));
    if (files.size < 2) continue;
    const ending = (file: string, parts: number): string => file.split('/').slice(-parts).join('/');
    let parts = 1;
    while (new Set([...files].map((file) => ending(file, parts))).size < files.size) parts++;
    for (const { id, file } of alike) whereabouts[id] = ending(file, parts);
  }
  return whereabouts;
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
  // What is missing has no home, so it is counted with the consumer that its fault names.
  const homeOf = ({ id, kind }: GraphNode): number => {
    if (kind !== 'missing') return id;
    const [fault] = faults.at.get(id) ?? [];
    return (fault && nodesOn(fault).at(-2)) ?? incoming[id][0]?.from ?? id;
  };
  const groups = [...groupBy(nodes, (node) => names[homeOf(node)] || `No ${groupNoun}`)]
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
    whereabouts: whereaboutsOf(nodes),
  };
}

export const severityAt = (model: Model, id: number): Diagnostic['severity'] | undefined =>
  model.faults.at.get(id)?.[0].severity;

/** How well a name answers a query in lower case. Lower is better: equal, at its start, within it, or not at all. */
function rankOf(name: string, query: string): number {
  const own = name.toLowerCase();
  return [own === query, own.startsWith(query), own.includes(query), true].indexOf(true);
}

/** A folder also goes by its last part, and a module by what stands before "Module". */
function groupRank({ name }: Group, query: string): number {
  const short = name.replace(/\/$|Module$/, '');
  const last = short.split('/').at(-1)!;
  return Math.min(...[name, short, last, `${last}/`].map((each) => rankOf(each, query)));
}

/** The indexes of the groups whose name has the query, best first. */
export function searchGroups({ groups }: Model, query: string): number[] {
  const whole = query.trim().toLowerCase();
  const found = [...groups.keys()].filter((index) => groups[index].name.toLowerCase().includes(whole));
  return found.sort((a, b) => groupRank(groups[a], whole) - groupRank(groups[b], whole));
}

/** Whether a query means a group rather than a service. At a tie it does, unless it is spelt as the service is. */
export function meansGroup(query: string, group: Group, service: GraphNode | undefined): boolean {
  if (!service || service.name === service.module) return true;
  const whole = query.trim().toLowerCase();
  const lead = rankOf(service.name, whole) - groupRank(group, whole);
  return lead > 0 || (lead === 0 && groupRank(group, whole) === 0 && service.name !== query.trim());
}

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
    return { node, rank: rankOf(name, whole) };
  });
  return found.sort((a, b) => a.rank - b.rank || compare(a.node.name, b.node.name)).map(({ node }) => node);
}
