import { Graph, layout } from '@dagrejs/dagre';
import { groupBy } from '../graph/picture';
import type { Box, Link, Scene } from './scene';

/** `x` and `y` are its centre. */
export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Layout {
  readonly bounds: Rect;
  readonly boxes: readonly (Box & Rect)[];
  readonly links: readonly (Link & { readonly path: string; readonly labelAt: Rect })[];
  readonly frames: readonly (Rect & { readonly name: string })[];
}

export const LINE_HEIGHT = 15;
export const PADDING = 14;
const WIDEST_TEXT = 250;
const MOST_FRAMES = 12;

// These match `.box .name`, `.box text` and `.link text` in the style sheet.
const FONTS = { name: '600 13px', caption: '11px' };
const ruler = document.createElement('canvas').getContext('2d')!;

function measure(text: string, font: keyof typeof FONTS): number {
  ruler.font = `${FONTS[font]} ${getComputedStyle(document.body).fontFamily}`;
  return ruler.measureText(text).width;
}

function shorten(text: string, font: keyof typeof FONTS): string {
  if (measure(text, font) <= WIDEST_TEXT) return text;
  const letters = [...text].slice(0, 80);
  while (measure(`${letters.join('')}…`, font) > WIDEST_TEXT) letters.pop();
  return `${letters.join('')}…`;
}

function sized(box: Box, framed: boolean): Box & Rect {
  const fontOf = (index: number): keyof typeof FONTS => (index === 0 ? 'name' : 'caption');
  const lines = [...box.lines, ...(box.module && !framed ? [box.module] : [])].map((line, i) =>
    shorten(line, fontOf(i)),
  );
  const width = Math.max(90, ...lines.map((line, i) => measure(line, fontOf(i)))) + 2 * PADDING + 2;
  return { ...box, lines, x: 0, y: 0, width, height: lines.length * LINE_HEIGHT + 16 };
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

function arrange(scene: Scene, modules: readonly string[]): Layout {
  const graph = new Graph({ compound: modules.length > 0 });
  const ranksep = modules.length > 0 ? 44 : 76;
  graph.setGraph({
    rankdir: 'LR',
    nodesep: 16,
    edgesep: modules.length > 0 ? 18 : 9,
    ranksep,
    marginx: 24,
    marginy: 24,
  });
  const frames = modules.map((name) => ({ name, x: 0, y: 0, width: 0, height: 0 }));
  frames.forEach((frame, index) => graph.setNode(`m${index}`, frame));
  const boxes = scene.boxes.map((box) => sized(box, modules.length > 0));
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
    return { ...link, label: route.label, path, labelAt: route };
  });
  const { width, height } = graph.graph();
  return { bounds: { x: width / 2, y: height / 2, width, height }, boxes, links, frames };
}

/** Places a scene from left to right, consumers first. Modules get frames while those stay readable. */
export function layOut(scene: Scene): Layout {
  const modules = [...new Set(scene.boxes.flatMap(({ module }) => module || []))];
  if (modules.length > MOST_FRAMES || scene.links.length > 100 || modules.length * 2 > scene.boxes.length + 1)
    return arrange(scene, []);
  try {
    return arrange(scene, modules);
  } catch {
    // dagre gives up on some graphs with clusters. The boxes then name their modules.
    return arrange(scene, []);
  }
}
