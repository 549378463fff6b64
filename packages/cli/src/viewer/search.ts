// What the search field finds, and in which order.
import type { GraphNode } from '@tenon/core';
import { compare, type Group, type Model } from './model';

/** How well a name answers a query in lower case. Lower is better: equal, at its start, within it, or not at all. */
function rankOf(name: string, query: string): number {
  const own = name.toLowerCase();
  if (own === query) return 0;
  if (own.startsWith(query)) return 1;
  return own.includes(query) ? 2 : 3;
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

function searchableTextOf({ name, key, named, module, lifetime, role, kind, location }: GraphNode): string {
  const traits = [lifetime, role === 'decorator' && role, kind !== 'class' && kind];
  return [name, key, named, module, ...traits, location?.file].filter(Boolean).join('\n').toLowerCase();
}

/** The services that have every word of the query, best first. With no query, all that exist, by name. */
export function searchServices({ nodes }: Model, query: string): GraphNode[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const whole = query.trim().toLowerCase();
  const found = nodes.flatMap((node) => {
    const text = searchableTextOf(node);
    if (words.length > 0 ? !words.every((word) => text.includes(word)) : node.kind === 'missing') return [];
    return { node, rank: rankOf(node.name, whole) };
  });
  return found.sort((a, b) => a.rank - b.rank || compare(a.node.name, b.node.name)).map(({ node }) => node);
}
