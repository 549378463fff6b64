import { pairOf } from '../graph/picture';
import { type Bars, Camera, NEARLY_READABLE, READABLE } from './camera';
import { classes, fill, svg } from './dom';
import { around, layOut, type Layout, layOutWinding, LINE_HEIGHT, PADDING, type Rect } from './layout';
import type { Scene } from './scene';
import type { Actions } from './state';

/** A drawing of up to this many boxes opens whole, however small that makes it. */
const FEW_BOXES = 30;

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
  const rowAt = (i: number): Record<string, number> => ({ x: x + PADDING, y: y + 8 + (i + 0.5) * LINE_HEIGHT });
  const [dependents, dependencies] = box.hidden ?? [0, 0];
  return svg(
    'g',
    { class: classes('box', box.style, box.severity), 'data-id': box.id, role: 'button', 'aria-label': box.lines[0] },
    svg('title', {}, box.lines.join('\n')),
    svg('rect', { class: 'halo', ...corner(box, 4), rx: 11 }),
    /decorator|group/.test(box.style) && svg('rect', { class: 'card', x: x + 4, y: y + 4, width, height, rx: 7 }),
    svg('rect', { class: 'card', x, y, width, height, rx: 7 }),
    svg(
      'text',
      { class: 'name' },
      box.nameRows.map((row, i) => svg('tspan', rowAt(i), row)),
    ),
    box.captionRows.map((row, i) => svg('text', rowAt(box.nameRows.length + i), row)),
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
    { id: 'drawing', tabindex: 0, 'aria-label': 'The graph. The arrow keys pan, + and - zoom, and 0 shows it whole.' },
    svg('defs', {}, arrowheads()),
    this.backdrop,
    this.world,
  );
  readonly camera: Camera;
  private layout?: Layout;
  private boxes = new Map<number, SVGElement>();
  private links = new Map<Layout['links'][number], SVGElement>();

  /** What a second click does, if the last click was on a box. */
  private onSecondClick: (() => void) | undefined;

  constructor(
    private readonly actions: Actions,
    bars: Bars,
  ) {
    this.camera = new Camera(this.element, this.world, bars);
    addEventListener('keydown', ({ key, target, ctrlKey, metaKey }) => {
      if (key === '0' && !ctrlKey && !metaKey && !(target as Element).closest('nav')) this.fit();
    });
    this.catchSecondClicks();
    // The end of a drag is a click on the whole element, and so is not one of these.
    this.backdrop.addEventListener('click', () => actions.select({}));
  }

  /**
   * The first click of two can open the panel over its box, or draw another view. So the second is taken from whatever
   * it lands on, and counts for the box of the first.
   */
  private catchSecondClicks(): void {
    const onClick = (event: MouseEvent): void => {
      if (event.detail < 2) this.onSecondClick = undefined;
      if (!this.onSecondClick) return;
      event.stopPropagation();
      this.onSecondClick();
    };
    addEventListener('click', onClick, true);
    // It would select a word of the panel.
    addEventListener('mousedown', (event) => event.detail > 1 && this.onSecondClick && event.preventDefault(), true);
  }

  private layOut(scene: Scene): Layout {
    const layout = layOut(scene);
    if (!scene.isPath || this.camera.scaleFor(layout.bounds) >= READABLE) return layout;
    const winding = layOutWinding(scene, this.camera.room);
    return this.camera.scaleFor(winding.bounds) > this.camera.scaleFor(layout.bounds) ? winding : layout;
  }

  draw(scene: Scene, anchor = scene.boxes[0]?.id): void {
    const layout = (this.layout = scene.boxes.length > 0 ? this.layOut(scene) : undefined);
    if (!layout) return fill(this.world);
    this.boxes = new Map(layout.boxes.map((box) => [box.id, drawBox(box)]));
    // Faults come last, so that they lie on top.
    const links = layout.links.toSorted((a, b) => Number(!b.severity) - Number(!a.severity));
    this.links = new Map(links.map((link) => [link, drawLink(link)]));
    for (const [id, element] of this.boxes) {
      if (scene.of === 'groups') {
        element.addEventListener('click', () => {
          this.actions.show({ group: id });
          this.onSecondClick = (): void => {};
        });
        element.addEventListener('pointerenter', () => this.highlight([id]));
        element.addEventListener('pointerleave', () => this.highlight([]));
      } else {
        element.addEventListener('click', () => {
          this.actions.select({ service: id });
          this.onSecondClick = (): void => this.actions.show({ focus: id, service: id });
        });
      }
    }
    const layers = [[...this.links.values()], [...this.boxes.values()]];
    fill(this.world, layout.frames.map(drawFrame), scene.tiled ? layers.reverse() : layers);
    this.world.classList.toggle('tiled', Boolean(scene.tiled));
    const isSmall = layout.boxes.length <= FEW_BOXES;
    this.camera.fit(layout.bounds, isSmall ? undefined : layout.boxes.find(({ id }) => id === anchor));
  }

  fit(): void {
    if (this.layout) this.camera.fit(this.layout.bounds);
  }

  private boundsOf(ids: readonly number[]): Rect | undefined {
    const boxes = this.layout?.boxes.filter(({ id }) => ids.includes(id)) ?? [];
    return boxes.length > 0 ? around(boxes, 8) : undefined;
  }

  /** Whether these boxes can be in view together, and still be read. */
  canShow(ids: readonly number[]): boolean {
    const bounds = this.boundsOf(ids);
    return bounds !== undefined && this.camera.scaleFor(bounds) >= NEARLY_READABLE;
  }

  reveal(ids: readonly number[]): void {
    const bounds = this.boundsOf(ids);
    if (!bounds) return;
    // A fault's path is there to be read, even in a drawing that has been made small to fit.
    if (ids.length > 1 && !this.camera.isReadable) this.camera.fit(bounds);
    else this.camera.reveal(bounds);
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
