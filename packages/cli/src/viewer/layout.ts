import { Graph, layout } from '@dagrejs/dagre';
import { groupBy } from '../group-by';
import { measure, shorten, wrap } from './fit-text';
import type { Box, Link, Scene } from './scene';

/** `x` and `y` are its centre. */
export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A box with its place, and its text as it is drawn. */
type Placed = Box & Rect & { readonly nameRows: readonly string[]; readonly captionRows: readonly string[] };

export interface Layout {
  readonly bounds: Rect;
  readonly boxes: readonly Placed[];
  readonly links: readonly (Link & { readonly path: string; readonly labelAt?: Rect })[];
  readonly frames: readonly (Rect & { readonly name: string })[];
}

export const LINE_HEIGHT = 15;
export const PADDING = 14;
const MOST_FRAMES = 12;

function sized(box: Box, namesModule = false): Placed {
  const [name, ...captions] = box.lines;
  const nameRows = wrap(name);
  const captionRows = [...captions, ...(box.module && namesModule ? [box.module] : [])].map((line) =>
    shorten(line, 'caption'),
  );
  const widths = [...nameRows.map((row) => measure(row, 'name')), ...captionRows.map((row) => measure(row, 'caption'))];
  const width = Math.max(90, ...widths) + 2 * PADDING + 2;
  return { ...box, nameRows, captionRows, x: 0, y: 0, width, height: widths.length * LINE_HEIGHT + 16 };
}

/** A line that runs level through each stretch, and curves between them. */
function pathThrough(from: Rect, stretches: readonly Rect[], to: Rect): string {
  if (from === to) {
    const [x, y] = [from.x + from.width / 2, from.y];
    return `M${x},${y - 9}C${x + 36},${y - 22} ${x + 36},${y + 22} ${x + 2},${y + 9}`;
  }
  const sign = to.x > from.x ? 1 : -1;
  // A link that points back, as in a cycle, keeps clear of those that point forward.
  const offset = sign < 0 ? 12 : 0;
  const end = { ...to, x: to.x - sign * (to.width / 2 + 7), y: to.y + offset, width: 10 };
  let [x, y] = [from.x + (sign * from.width) / 2, from.y + offset];
  let path = `M${x},${y}`;
  for (const next of [...stretches, end]) {
    const enter = next.x - (sign * next.width) / 2;
    path += `C${(x + enter) / 2},${y} ${(x + enter) / 2},${next.y} ${enter},${next.y}h${sign * next.width}`;
    [x, y] = [enter + sign * next.width, next.y];
  }
  return path;
}

/** The smallest rectangle that holds the others, with a margin. */
export function around(rects: readonly Rect[], margin: number, marginAbove = margin): Rect {
  const left = Math.min(...rects.map(({ x, width }) => x - width / 2)) - margin;
  const right = Math.max(...rects.map(({ x, width }) => x + width / 2)) + margin;
  const top = Math.min(...rects.map(({ y, height }) => y - height / 2)) - marginAbove;
  const bottom = Math.max(...rects.map(({ y, height }) => y + height / 2)) + margin;
  return { x: (left + right) / 2, y: (top + bottom) / 2, width: right - left, height: bottom - top };
}

/** Draws a frame around each of `modules`. With `namesModules`, each box names its own. */
function arrange(scene: Scene, modules: readonly string[], namesModules = false): Layout {
  const graph = new Graph({ compound: modules.length > 0 });
  const ranksep = modules.length > 0 ? 44 : 76;
  graph.setGraph({
    rankdir: 'LR',
    nodesep: 16,
    edgesep: modules.length > 0 ? 30 : 9,
    ranksep,
    marginx: 24,
    marginy: 24,
  });
  modules.forEach((_, index) => graph.setNode(`m${index}`, {}));
  const boxes = scene.boxes.map((box) => sized(box, namesModules));
  for (const box of boxes) {
    graph.setNode(`n${box.id}`, box);
    if (box.module && modules.length > 0) graph.setParent(`n${box.id}`, `m${modules.indexOf(box.module)}`);
  }
  const routes = scene.links.map((link) => {
    const label = shorten(link.label, 'caption');
    const size = label ? { width: measure(label, 'caption') + 10, height: 16 } : { width: 0, height: 0 };
    const route = { label, x: 0, y: 0, ...size, labelpos: 'c', points: [] as Pick<Rect, 'x' | 'y'>[] };
    graph.setEdge(`n${link.from}`, `n${link.to}`, route);
    return route;
  });
  layout(graph);

  // The boxes of a column get one width, so that a link which leaves a narrow one cannot cross a wide one.
  const widths = new Map<number, number>();
  for (const [x, column] of groupBy(boxes, (box) => Math.round(box.x))) {
    widths.set(x, Math.max(...column.map(({ width }) => width)));
    for (const box of column) box.width = widths.get(x)!;
  }
  const links = scene.links.map((link, index) => {
    const route = routes[index];
    const stretches = route.points.slice(1, -1).flatMap(({ x, y }) => {
      const width = widths.get(Math.round(x)) ?? (route.label && x === route.x ? route.width : 0);
      return width ? [{ x, y, width, height: 0 }] : [];
    });
    const path = pathThrough(graph.node(`n${link.from}`), stretches, graph.node(`n${link.to}`));
    return { ...link, label: route.label, path, labelAt: route.label ? route : undefined };
  });
  // Tighter than dagre's, which also hold the links that pass by.
  const frames = modules.map((name) => ({
    name,
    ...around(
      boxes.filter(({ module }) => module === name),
      13,
      25,
    ),
  }));
  const { width, height } = graph.graph();
  return { bounds: { x: width / 2, y: height / 2, width, height }, boxes, links, frames };
}

/** A bow from the rim of one tile to the rim of another. */
function bow(from: Rect, to: Rect): string {
  const bend = { x: (from.x + to.x) / 2 + (to.y - from.y) / 7, y: (from.y + to.y) / 2 - (to.x - from.x) / 7 };
  const rim = ({ x, y, width, height }: Rect): string => {
    const [dx, dy] = [bend.x - x, bend.y - y];
    const share = Math.min((width / 2 + 2) / Math.abs(dx), (height / 2 + 2) / Math.abs(dy));
    return `${x + dx * share},${y + dy * share}`;
  };
  return `M${rim(from)}Q${bend.x},${bend.y} ${rim(to)}`;
}

/** Rows of equal boxes, in about the shape of a screen. */
function tile(scene: Scene): Layout {
  const sizes = scene.boxes.map((box) => sized(box));
  const [width, height] = largest(sizes);
  const [stepX, stepY] = [width + 30, height + 36];
  const columns = Math.round(Math.sqrt((1.6 * sizes.length * stepY) / stepX));
  const boxes = sizes.map((box, i) => ({
    ...box,
    width,
    x: (i % columns) * stepX,
    y: Math.floor(i / columns) * stepY,
  }));
  return joinedByBows(boxes, scene.links);
}

function largest(boxes: readonly Rect[]): [width: number, height: number] {
  return [Math.max(...boxes.map(({ width }) => width)), Math.max(...boxes.map(({ height }) => height))];
}

function joinedByBows(boxes: readonly Placed[], links: readonly Link[]): Layout {
  const byId = new Map(boxes.map((box) => [box.id, box]));
  const bows = links.map((link) => {
    const [from, to] = [byId.get(link.from)!, byId.get(link.to)!];
    const label = shorten(link.label, 'caption');
    const middle = { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
    const labelAt = label ? { ...middle, width: measure(label, 'caption') + 10, height: 16 } : undefined;
    return { ...link, label, labelAt, path: from === to ? pathThrough(from, [], to) : bow(from, to) };
  });
  return { bounds: around(boxes, 24), boxes, links: bows, frames: [] };
}

/** A path that is too long for one row: to the right, down, back to the left, and so on, as best fills the room. */
export function layOutWinding(scene: Scene, room: Rect): Layout {
  const sizes = scene.boxes.map((box) => sized(box, true));
  const [width, height] = largest(sizes);
  const [stepX, stepY] = [width + 70, height + 44];
  const scaleWith = (columns: number): number =>
    Math.min(room.width / (columns * stepX), room.height / (Math.ceil(sizes.length / columns) * stepY));
  const columns = sizes.map((_, i) => i + 1).reduce((best, each) => (scaleWith(each) > scaleWith(best) ? each : best));
  const boxes = sizes.map((box, i) => {
    const [row, column] = [Math.floor(i / columns), i % columns];
    return { ...box, width, x: (row % 2 ? columns - 1 - column : column) * stepX, y: row * stepY };
  });
  // A link that skips steps would cross the boxes between, so only those of the path itself are drawn.
  const step = new Map(boxes.map(({ id }, i) => [id, i]));
  const isOnPath = ({ from, to }: Link): boolean =>
    step.get(to)! - step.get(from)! === 1 || step.get(from) === boxes.length - 1;
  return joinedByBows(boxes, scene.links.filter(isOnPath));
}

/** Places a scene from left to right, consumers first. Modules get frames while those stay readable. */
export function layOut(scene: Scene): Layout {
  if (scene.tiled) return tile(scene);
  const modules = [...new Set(scene.boxes.flatMap(({ module }) => module || []))];
  if (modules.length < 2) return arrange(scene, []);
  if (modules.length > MOST_FRAMES || scene.links.length > 100) return arrange(scene, [], true);
  try {
    return arrange(scene, modules);
  } catch {
    // dagre gives up on some graphs with clusters.
    return arrange(scene, [], true);
  }
}
