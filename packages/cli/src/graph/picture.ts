// What every drawing of a graph has in common. Shared with the page, so it uses nothing from Node.
import type { Diagnostic, GraphData, GraphEdge, GraphNode } from '@tenon/core';
import { bySeverity, isFault, visible } from '../text';

/** What decides a service's colour. */
export type Tone = 'singleton' | 'scoped' | 'transient' | 'alias' | 'missing';

/** Fill and outline. The page has its own, for light and dark. */
export const COLOURS: Readonly<Record<Tone, readonly [string, string]>> = {
  singleton: ['#e8f0fe', '#3566d6'],
  scoped: ['#e3f6ef', '#12876a'],
  transient: ['#f3f4f6', '#6b7280'],
  alias: ['#ffffff', '#9ca3af'],
  missing: ['#fdecec', '#d92d20'],
};
export const FAULT_COLOURS = { error: '#d92d20', warning: '#c77700', info: '#6b7280' };

export const toneOf = (node: GraphNode): Tone => (node.kind === 'missing' ? 'missing' : (node.lifetime ?? 'alias'));

/** The lines under a service's name: what it stands for, if that is not its name, and how it lives. */
export function captionOf(node: GraphNode): string[] {
  const { name, key, kind, role, lifetime, tag, named } = node;
  const as = { service: key === name ? '' : `as ${key}`, element: `in ${key}[]`, decorator: `decorates ${key}` }[role];
  const traits = [
    lifetime && (tag === undefined ? lifetime : `${lifetime} (${tag})`),
    node.async && 'async',
    kind !== 'class' && kind.replace('-', ' '),
    node.conditional && 'conditional',
  ];
  const lines = [
    [as, named !== undefined && `named ${named}`].filter(Boolean).join(', '),
    traits.filter(Boolean).join(', '),
  ];
  return lines.filter(Boolean).map(visible);
}

/** Empty for a plain parameter, which is most edges. */
export function labelOf({ kind, via, member }: GraphEdge): string {
  const how = { parameter: '', property: member ? `.${member}` : 'property', decorates: 'wraps', alias: 'is' }[kind];
  return visible([how, via.join(' of ')].filter(Boolean).join(' '));
}

export const pairOf = ({ from, to }: Pick<GraphEdge, 'from' | 'to'>): string => `${from}>${to}`;

export const nodesOn = ({ path }: Diagnostic): number[] => path.flatMap(({ node }) => node ?? []);

export interface Faults {
  /** The faults whose path ends at a service, worst first. */
  readonly at: ReadonlyMap<number, readonly Diagnostic[]>;
  /** The worst severity among the paths that run along an edge, by {@link pairOf}. */
  readonly along: ReadonlyMap<string, Diagnostic['severity']>;
}

export function faultsOf({ diagnostics, nodes, edges }: GraphData): Faults {
  const at = new Map<number, Diagnostic[]>();
  const along = new Map<string, Diagnostic['severity']>();
  // A diagnostic shows one way to what is missing, but every other way is as broken.
  for (const edge of edges) if (nodes[edge.to].kind === 'missing') along.set(pairOf(edge), 'error');
  for (const fault of bySeverity(diagnostics).filter(isFault)) {
    const path = nodesOn(fault);
    const end = path.at(-1);
    if (end !== undefined) at.set(end, [...(at.get(end) ?? []), fault]);
    for (let i = 1; i < path.length; i++) {
      const pair = pairOf({ from: path[i - 1], to: path[i] });
      along.set(pair, along.get(pair) ?? fault.severity);
    }
  }
  return { at, along };
}

/** A service's name, its caption and the codes of its faults. */
export function linesOf(node: GraphNode, faults: Faults): string[] {
  return [visible(node.name), ...captionOf(node), ...new Set(faults.at.get(node.id)?.map(({ code }) => code))];
}
