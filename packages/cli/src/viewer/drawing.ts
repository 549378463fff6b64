import { pairOf } from '../graph/picture';
import { Camera } from './camera';
import { classes, fill, svg } from './dom';
import { layOut, type Layout, LINE_HEIGHT, PADDING, type Rect } from './layout';
import type { Scene } from './scene';
import type { Actions } from './state';

const corner = ({ x, y, width, height }: Rect, grow = 0): Record<string, number> => ({
  x: x - width / 2 - grow,
  y: y - height / 2 - grow,
  width: width + 2 * grow,
  height: height + 2 * grow,
});

function arrowheads(): SVGElement[] {
  const shape = { viewBox: '0 0 10 10', refX: 8, refY: 5, markerWidth: 9, markerHeight: 9, orient: 'auto' };
  return ['plain', 'decorates', 'lit', 'warning', 'error'].map((name) =>
    svg(
      'marker',
      { id: `arrow-${name}`, markerUnits: 'userSpaceOnUse', ...shape },
      svg('path', { d: 'M0 0L10 5L0 10L2 5z' }),
    ),
  );
}

function badge(kind: string, x: number, y: number, text: string, title: string): SVGElement {
  const width = Math.max(18, 7 * text.length + 6);
  const pill = svg('rect', { ...corner({ x, y, width, height: 18 }), rx: 9 });
  return svg('g', { class: `badge ${kind}` }, svg('title', {}, title), pill, svg('text', { x, y }, text));
}

function drawBox(box: Layout['boxes'][number]): SVGElement {
  const { x, y, width, height } = corner(box);
  const [dependents, dependencies] = box.hidden ?? [0, 0];
  return svg(
    'g',
    { class: classes('box', box.style, box.severity), 'data-id': box.id, role: 'button', 'aria-label': box.lines[0] },
    svg('rect', { class: 'halo', ...corner(box, 4), rx: 11 }),
    /decorator|group/.test(box.style) && svg('rect', { class: 'card', x: x + 4, y: y + 4, width, height, rx: 7 }),
    svg('rect', { class: 'card', x, y, width, height, rx: 7 }),
    box.lines.map((line, i) =>
      svg('text', { class: i === 0 && 'name', x: x + PADDING, y: y + 8 + (i + 0.5) * LINE_HEIGHT }, line),
    ),
    dependents > 0 && badge('more', x + 4, y + height, `+${dependents}`, 'Dependents that are not drawn'),
    dependencies > 0 && badge('more', x + width - 4, y + height, `+${dependencies}`, 'Dependencies that are not drawn'),
    box.severity && badge(box.severity, x + width - 2, y + 2, '!', box.severity),
  );
}

function drawLink({ style, severity, path, label, labelAt }: Layout['links'][number]): SVGElement {
  return svg(
    'g',
    { class: classes('link', style, severity) },
    svg('path', { d: path }),
    labelAt && [svg('rect', { ...corner(labelAt), rx: 8 }), svg('text', { x: labelAt.x, y: labelAt.y }, label)],
  );
}

function drawFrame(frame: Layout['frames'][number]): SVGElement {
  const { x, y } = corner(frame);
  return svg(
    'g',
    { class: 'frame' },
    svg('rect', { ...corner(frame), rx: 12 }),
    svg('text', { x: x + 12, y: y + 13 }, frame.name),
  );
}

/** The picture in the middle of the page. */
export class Drawing {
  private readonly world = svg('g');
  private readonly backdrop = svg('rect', { class: 'backdrop', width: '100%', height: '100%' });
  readonly element = svg(
    'svg',
    { id: 'drawing', 'aria-label': 'The graph' },
    svg('defs', {}, arrowheads()),
    this.backdrop,
    this.world,
  );
  readonly camera = new Camera(this.element, this.world);
  private layout?: Layout;
  private boxes = new Map<number, SVGElement>();
  private links = new Map<Layout['links'][number], SVGElement>();

  constructor(private readonly actions: Actions) {
    // The end of a drag is a click on the whole element, and so is not one of these.
    this.backdrop.addEventListener('click', () => actions.select({}));
  }

  draw(scene: Scene, anchor = scene.boxes[0]?.id): void {
    const layout = (this.layout = scene.boxes.length > 0 ? layOut(scene) : undefined);
    if (!layout) return fill(this.world);
    this.boxes = new Map(layout.boxes.map((box) => [box.id, drawBox(box)]));
    // Faults come last, so that they lie on top.
    const links = layout.links.toSorted((a, b) => Number(!b.severity) - Number(!a.severity));
    this.links = new Map(links.map((link) => [link, drawLink(link)]));
    for (const [id, element] of this.boxes) {
      if (scene.of === 'groups') {
        element.addEventListener('click', () => this.actions.show({ group: id }));
        element.addEventListener('pointerenter', () => this.highlight([id]));
        element.addEventListener('pointerleave', () => this.highlight([]));
      } else {
        element.addEventListener('click', () => this.actions.select({ service: id }));
        element.addEventListener('dblclick', () => this.actions.show({ focus: id, service: id }));
      }
    }
    const layers = [[...this.links.values()], [...this.boxes.values()]];
    fill(this.world, layout.frames.map(drawFrame), scene.tiled ? layers.reverse() : layers);
    this.world.classList.toggle('tiled', Boolean(scene.tiled));
    this.camera.fit(
      layout.bounds,
      layout.boxes.find(({ id }) => id === anchor),
    );
  }

  fit(): void {
    if (this.layout) this.camera.fit(this.layout.bounds);
  }

  reveal(id: number | undefined): void {
    const box = this.layout?.boxes.find((candidate) => candidate.id === id);
    if (box) this.camera.reveal(box);
  }

  /** Lights a path, or one box with its links. All else fades, unless `fade` is false. */
  highlight(path: readonly number[], fade = true): void {
    const steps = new Set(path.slice(1).map((to, i) => pairOf({ from: path[i], to })));
    const near = new Set(path);
    for (const [link, element] of this.links) {
      const lit = path.length === 1 ? link.from === path[0] || link.to === path[0] : steps.has(pairOf(link));
      element.classList.toggle('lit', lit);
      if (lit) near.add(link.from).add(link.to);
    }
    for (const [id, element] of this.boxes) {
      element.classList.toggle('lit', near.has(id));
      element.classList.toggle('selected', id === path.at(-1));
    }
    this.world.classList.toggle('faded', fade && path.length > 0);
  }
}
