// Chooses what to draw. Nobody can read a thousand boxes, and laying them out takes minutes, so a view is a part.
import type { Diagnostic, GraphEdge, GraphNode } from '@tenon/core';
import { captionOf, labelOf, nodesOn, pairOf, toneOf } from '../graph/picture';
import { groupBy } from '../group-by';
import { bySeverity, count, tally, visible } from '../text';
import { type Model, severityAt } from './model';
import { DEPTHS, DIRECTION, type State } from './state';

export interface Box {
  /** The id of a node or, in an overview, the index of a group. */
  readonly id: number;
  readonly lines: readonly string[];
  readonly style: string;
  readonly severity?: Diagnostic['severity'];
  readonly module?: string;
  /** How many of its dependents and of its dependencies the view leaves out. */
  readonly hidden?: readonly [number, number];
}

export interface Link {
  readonly from: number;
  readonly to: number;
  readonly label: string;
  readonly style: string;
  readonly severity?: Diagnostic['severity'];
}

export interface Scene {
  readonly of: 'services' | 'groups';
  /** The boxes stand in a grid, and show their links only when pointed at. */
  readonly tiled?: true;
  /** The boxes are the steps of a fault's path, in order. */
  readonly isPath?: true;
  readonly boxes: readonly Box[];
  readonly links: readonly Link[];
  /** What is drawn, and what is left out. */
  readonly caption: string;
}

const MOST_BOXES = 120;
const MOST_IN_FOCUS = 48;
const MOST_NEIGHBOURS = 12;
const MOST_LINKS = 240;
const MOST_GROUP_LINKS = 30;

/** Keeps the links on a fault's path, then enough to connect every box, then the first of the rest. */
function limitLinks(links: readonly Link[]): readonly Link[] {
  if (links.length <= MOST_LINKS) return links;
  const kept = new Set(links.filter((link) => link.severity));
  const [left, reached] = [new Set<number>(), new Set<number>()];
  for (const link of links) {
    if (left.has(link.from) && reached.has(link.to)) continue;
    kept.add(link);
    left.add(link.from);
    reached.add(link.to);
  }
  return [...new Set([...kept, ...links])].slice(0, MOST_LINKS);
}

function linkOf(model: Model, edges: readonly GraphEdge[]): Link {
  const [{ from, to, kind }] = edges;
  const label = [...new Set(edges.map(labelOf))].filter(Boolean).join(', ');
  const style = edges.every((edge) => edge.lazy) ? `${kind} lazy` : kind;
  return { from, to, label, style, severity: model.faults.along.get(pairOf(edges[0])) };
}

function boxOf(model: Model, node: GraphNode, shown: ReadonlySet<number>): Box {
  const { id, role, module } = node;
  const outside = (ids: number[]): number => new Set(ids.filter((other) => !shown.has(other))).size;
  return {
    id,
    lines: [visible(node.name), ...captionOf(node), ...(model.fileHints[id] ? [visible(model.fileHints[id])] : [])],
    style: `${toneOf(node)} ${role}`,
    severity: severityAt(model, id),
    module: module && visible(module),
    hidden: [outside(model.incoming[id].map(({ from }) => from)), outside(model.outgoing[id].map(({ to }) => to))],
  };
}

/** Draws the first of these services that fit. */
function services(model: Model, ids: Iterable<number>): Scene {
  const shown = new Set([...new Set(ids)].slice(0, MOST_BOXES));
  const edges = [...shown].flatMap((id) => model.outgoing[id].filter(({ to }) => shown.has(to)));
  const all = [...groupBy(edges, pairOf).values()].map((parallel) => linkOf(model, parallel));
  const links = limitLinks(all);
  const boxes = [...shown].map((id) => boxOf(model, model.nodes[id], shown));
  const real = (nodes: readonly GraphNode[]): number => nodes.filter(({ kind }) => kind !== 'missing').length;
  const part = shown.size < model.nodes.length ? `${real([...shown].map((id) => model.nodes[id]))} of ` : '';
  const note = links.length < all.length ? `, ${links.length} of ${count(all.length, 'link')}` : '';
  return { of: 'services', boxes, links, caption: part + count(real(model.nodes), 'service') + note };
}

/** Walks out from some services, nearest first. A dependency leads on to dependencies only, and likewise a dependent. */
function neighbourhood(
  model: Model,
  starts: readonly number[],
  { direction = DIRECTION.both, depth = Infinity, most = MOST_IN_FOCUS },
): Set<number> {
  const dependencies = (id: number): number[] => model.outgoing[id].map(({ to }) => to);
  const dependents = (id: number): number[] => model.incoming[id].map(({ from }) => from);
  const ways = [
    direction !== DIRECTION.dependents && dependencies,
    direction !== DIRECTION.dependencies && dependents,
  ].filter((way) => way !== false);
  const found = new Set(starts);
  const walk = (width: number, limit: number): void => {
    const queue = ways.flatMap((next) => {
      const seen = new Set(starts);
      return starts.map((id) => ({ id, next, seen, distance: 0 }));
    });
    for (const { id, next, seen, distance } of queue) {
      if (distance >= depth) break;
      for (const other of [...new Set(next(id))].filter((other) => !seen.has(other)).slice(0, width)) {
        if (found.size >= limit && !found.has(other)) return;
        found.add(other);
        seen.add(other);
        queue.push({ id: other, next, seen, distance: distance + 1 });
      }
    }
  };
  if (model.nodes.length <= MOST_BOXES) {
    walk(Infinity, Infinity);
    return found;
  }
  // All that a service needs directly is drawn, for as far as a view has room.
  const direct = starts.length === 1 && direction !== DIRECTION.dependents ? dependencies(starts[0]) : [];
  for (const id of direct) if (found.size < MOST_BOXES - MOST_NEIGHBOURS) found.add(id);
  const limit = Math.min(MOST_BOXES, Math.max(most, found.size + MOST_NEIGHBOURS));
  // The thousand consumers of a logger would crowd out all else, so each service first gets a few neighbours.
  walk(MOST_NEIGHBOURS, limit);
  if (depth === Infinity && starts.length === 1) walk(Infinity, limit);
  return found;
}

function groups(model: Model): Scene {
  const all = model.groups.map(({ name, members }, id): Box => {
    const faults = bySeverity(members.flatMap((node) => model.faults.at.get(node.id) ?? []));
    const size = count(members.filter(({ kind }) => kind !== 'missing').length, 'service');
    return {
      id,
      lines: [visible(name), faults.length > 0 ? `${size}, ${tally(faults)}` : size],
      style: 'group',
      severity: faults[0]?.severity,
    };
  });
  const boxes = all.sort((a, b) => Number(!a.severity) - Number(!b.severity)).slice(0, MOST_BOXES);
  const shown = new Set(boxes.map(({ id }) => id));
  const between = model.edges
    .map((edge) => ({
      from: model.groupOf[edge.from],
      to: model.groupOf[edge.to],
      severity: model.faults.along.get(pairOf(edge)),
    }))
    .filter(({ from, to }) => from !== to && shown.has(from) && shown.has(to));
  const links = [...groupBy(between, pairOf).values()].map((bundle) => ({
    ...(bundle.find((edge) => edge.severity) ?? bundle[0]),
    label: '',
    style: 'bundle',
  }));
  const part = boxes.length < all.length ? `${boxes.length} of ` : '';
  const caption = part + count(all.length, model.groupNoun);
  if (links.length <= MOST_GROUP_LINKS && boxes.length <= MOST_GROUP_LINKS)
    return { of: 'groups', boxes, links, caption };
  return { of: 'groups', tiled: true, boxes, links, caption: `${caption}. Point at one for its links, or click it` };
}

function overview(model: Model): Scene {
  const ids = model.nodes.map(({ id }) => id);
  if (ids.length <= MOST_BOXES) return services(model, ids);
  if (model.groups.length > 2) return groups(model);
  const faulty = [...model.faults.at.values()].flat().flatMap(nodesOn);
  const roots = ids
    .filter((id) => model.incoming[id].length === 0)
    .sort((a, b) => model.outgoing[b].length - model.outgoing[a].length);
  const starts = [...faulty, ...roots, 0].slice(0, faulty.length + 3);
  const near = neighbourhood(model, starts, { direction: DIRECTION.dependencies });
  return services(model, [...near, ...[...roots, ...ids].slice(0, Math.max(0, MOST_IN_FOCUS - near.size))]);
}

export const defaultDepth = ({ nodes }: Model): number => (nodes.length > MOST_BOXES ? 0 : DEPTHS.length - 1);

export function chooseScene(
  model: Model,
  { focus, group, path, direction, depth = defaultDepth(model) }: State,
): Scene {
  if (focus !== undefined)
    return services(
      model,
      neighbourhood(model, [focus], {
        direction,
        depth: DEPTHS[depth],
        most: depth > 1 ? 2 * MOST_IN_FOCUS : MOST_IN_FOCUS,
      }),
    );
  // The end of a path is the fault, which has to be among what fits.
  if (path !== undefined)
    return { ...services(model, nodesOn(model.diagnostics[path]).slice(-MOST_BOXES)), isPath: true };
  if (group === undefined) return overview(model);
  const members = model.groups[group].members.map(({ id }) => id);
  return services(model, [...members.filter((id) => severityAt(model, id)), ...members]);
}
