import type { Rect } from './layout';

/** Below this, names cannot be read. */
const READABLE = 0.66;
/** Down to this, small names are better than a drawing with its edge cut off. */
const NEARLY_READABLE = 0.55;
const [SMALLEST, LARGEST] = [0.04, 3];
/** The room that the bars take at the top and bottom of the stage. */
const BARS = 96;

/** Pans and zooms the drawing, by pointer, wheel and call. */
export class Camera {
  /** The point of the drawing that is in the middle of the stage. */
  private x = 0;
  private y = 0;
  private scale = 1;

  constructor(
    private readonly stage: SVGSVGElement,
    private readonly world: SVGGElement,
  ) {
    new ResizeObserver(() => this.apply()).observe(stage);
    stage.addEventListener('wheel', (event) => this.onWheel(event), { passive: false });
    stage.addEventListener('pointerdown', (event) => this.drag(event));
  }

  /** Shows the whole drawing. With an anchor it stays readable instead, and keeps the anchor in view. */
  fit(bounds: Rect, anchor?: Rect): void {
    const { clientWidth, clientHeight } = this.stage;
    const [width, height] = [clientWidth - 24, clientHeight - BARS];
    const whole = Math.min(1.15, width / bounds.width, height / bounds.height);
    this.scale = anchor && whole < NEARLY_READABLE ? READABLE : Math.max(whole, SMALLEST);
    const towards = (centre: number, size: number, room: number, target = centre): number => {
      const slack = Math.max(0, (size - room / this.scale) / 2);
      return Math.min(centre + slack, Math.max(centre - slack, target));
    };
    this.x = towards(bounds.x, bounds.width, width, anchor?.x);
    this.y = towards(bounds.y, bounds.height, height, anchor?.y);
    this.apply();
  }

  /** Moves only if the box is out of view. */
  reveal(box: Rect): void {
    const inX = (2 * Math.abs(box.x - this.x) + box.width) * this.scale < this.stage.clientWidth;
    const inY = (2 * Math.abs(box.y - this.y) + box.height) * this.scale < this.stage.clientHeight - BARS;
    if (inX && inY) return;
    [this.x, this.y] = [box.x, box.y];
    this.apply();
  }

  /** The point at `dx`, `dy` from the middle of the stage stays where it is. */
  zoom(factor: number, dx = 0, dy = 0): void {
    const scale = Math.min(LARGEST, Math.max(SMALLEST, this.scale * factor));
    this.x += dx / this.scale - dx / scale;
    this.y += dy / this.scale - dy / scale;
    this.scale = scale;
    this.apply();
  }

  private onWheel(event: WheelEvent): void {
    event.preventDefault();
    const { left, top, width, height } = this.stage.getBoundingClientRect();
    // A pinch on a trackpad comes as a wheel with Ctrl, in small steps.
    const factor = Math.exp(-Math.max(-30, Math.min(30, event.deltaY)) * (event.ctrlKey ? 0.012 : 0.006));
    this.zoom(factor, event.clientX - left - width / 2, event.clientY - top - height / 2);
  }

  private drag(start: PointerEvent): void {
    if (start.button !== 0) return;
    const { x, y } = this;
    const done = new AbortController();
    const move = ({ clientX, clientY }: PointerEvent): void => {
      const [dx, dy] = [clientX - start.clientX, clientY - start.clientY];
      if (Math.hypot(dx, dy) < 4 && !this.stage.hasPointerCapture(start.pointerId)) return;
      this.stage.setPointerCapture(start.pointerId);
      [this.x, this.y] = [x - dx / this.scale, y - dy / this.scale];
      this.apply();
    };
    addEventListener('pointermove', move, done);
    for (const type of ['pointerup', 'pointercancel']) addEventListener(type, () => done.abort(), done);
  }

  private apply(): void {
    const { clientWidth, clientHeight } = this.stage;
    const [left, top] = [clientWidth / 2 - this.x * this.scale, clientHeight / 2 - this.y * this.scale];
    this.world.setAttribute('transform', `translate(${left} ${top}) scale(${this.scale})`);
  }
}
