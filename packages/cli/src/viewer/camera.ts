import type { Rect } from './layout';

/** Below this, names cannot be read. */
export const READABLE = 0.66;
/** Down to this, small names are better than a drawing with its edge cut off. */
export const NEARLY_READABLE = 0.55;
const [SMALLEST, LARGEST] = [0.04, 3];
const MARGIN = 12;
/** How far an arrow key pans. */
const PAN_STEP = 60;
/** How much a key or a button zooms. */
export const ZOOM_STEP = 1.3;

const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));

/** The heights of the bars that float over the top and the bottom of the stage. */
export type Bars = () => readonly [top: number, bottom: number];

/** Pans and zooms the drawing, by pointer, wheel, keys and call. */
export class Camera {
  /** Where the drawing's origin is on the stage. It is measured from the corner that stays put when the panel opens. */
  private left = 0;
  private top = 0;
  private scale = 1;

  constructor(
    private readonly stage: SVGSVGElement,
    private readonly world: SVGGElement,
    private readonly bars: Bars,
  ) {
    stage.addEventListener('wheel', (event) => this.onWheel(event), { passive: false });
    stage.addEventListener('pointerdown', (event) => this.drag(event));
    addEventListener('keydown', (event) => this.onKey(event));
  }

  /** The part of the stage that no bar covers. */
  get room(): Rect {
    const { clientWidth, clientHeight } = this.stage;
    const [top, bottom] = this.bars().map((height) => height + 1.5 * MARGIN);
    const height = Math.max(1, clientHeight - top - bottom);
    return { x: clientWidth / 2, y: top + height / 2, width: Math.max(1, clientWidth - 2 * MARGIN), height };
  }

  get isReadable(): boolean {
    return this.scale >= NEARLY_READABLE;
  }

  /** The scale at which something just fills the room. */
  scaleFor({ width, height }: Rect): number {
    const { room } = this;
    return Math.min(room.width / width, room.height / height);
  }

  /** Shows the whole drawing. With an anchor it stays readable instead, and keeps the anchor in view. */
  fit(bounds: Rect, anchor?: Rect): void {
    const { room } = this;
    const whole = Math.min(1.15, this.scaleFor(bounds));
    this.scale = anchor && whole < NEARLY_READABLE ? READABLE : Math.max(whole, SMALLEST);
    const towards = (centre: number, size: number, space: number, target = centre): number => {
      const slack = Math.max(0, (size - space / this.scale) / 2);
      return clamp(target, centre - slack, centre + slack);
    };
    this.left = room.x - towards(bounds.x, bounds.width, room.width, anchor?.x) * this.scale;
    this.top = room.y - towards(bounds.y, bounds.height, room.height, anchor?.y) * this.scale;
    this.apply();
  }

  /** Moves and shrinks the drawing no more than it takes to have all of this part in view. */
  reveal(part: Rect): void {
    const { room } = this;
    if (this.scaleFor(part) < this.scale) this.zoom(this.scaleFor(part) / this.scale);
    const shift = (at: number, size: number, centre: number, space: number): number => {
      const slack = Math.max(0, (space - size * this.scale) / 2);
      return clamp(at, centre - slack, centre + slack) - at;
    };
    this.left += shift(this.left + part.x * this.scale, part.width, room.x, room.width);
    this.top += shift(this.top + part.y * this.scale, part.height, room.y, room.height);
    this.apply();
  }

  /** The point of the stage at `x`, `y` stays where it is. */
  zoom(factor: number, x = this.room.x, y = this.room.y): void {
    const scale = clamp(this.scale * factor, SMALLEST, LARGEST);
    this.left = x - ((x - this.left) * scale) / this.scale;
    this.top = y - ((y - this.top) * scale) / this.scale;
    this.scale = scale;
    this.apply();
  }

  private onKey(event: KeyboardEvent): void {
    const { key, target, altKey, ctrlKey, metaKey } = event;
    // In the lists and the panel, the arrows move from row to row, or scroll.
    if (altKey || ctrlKey || metaKey || (target as Element).closest('nav, aside')) return;
    const pan = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[key];
    const factor = { '+': ZOOM_STEP, '=': ZOOM_STEP, '-': 1 / ZOOM_STEP }[key];
    if (!pan && !factor) return;
    event.preventDefault();
    if (pan) [this.left, this.top] = [this.left + pan[0] * PAN_STEP, this.top + pan[1] * PAN_STEP];
    this.zoom(factor ?? 1);
  }

  private onWheel(event: WheelEvent): void {
    event.preventDefault();
    const { left, top } = this.stage.getBoundingClientRect();
    // A pinch on a trackpad comes as a wheel with Ctrl, in small steps.
    const factor = Math.exp(-clamp(event.deltaY, -30, 30) * (event.ctrlKey ? 0.012 : 0.006));
    this.zoom(factor, event.clientX - left, event.clientY - top);
  }

  private drag(start: PointerEvent): void {
    if (start.button !== 0) return;
    const { left, top } = this;
    const done = new AbortController();
    const move = ({ clientX, clientY }: PointerEvent): void => {
      const [dx, dy] = [clientX - start.clientX, clientY - start.clientY];
      if (Math.hypot(dx, dy) < 4 && !this.stage.hasPointerCapture(start.pointerId)) return;
      this.stage.setPointerCapture(start.pointerId);
      [this.left, this.top] = [left + dx, top + dy];
      this.apply();
    };
    addEventListener('pointermove', move, done);
    for (const type of ['pointerup', 'pointercancel']) addEventListener(type, () => done.abort(), done);
  }

  private apply(): void {
    this.world.setAttribute('transform', `translate(${this.left} ${this.top}) scale(${this.scale})`);
  }
}
