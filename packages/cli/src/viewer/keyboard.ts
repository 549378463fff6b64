// Each render replaces the panel and the bar, and with them the button that had the focus. This puts it somewhere useful.
import type { Drawing } from './drawing';

export class KeyboardFocus {
  /** What had the focus when a key was last pressed. Absent if the pointer has been used since. */
  private pressed: { readonly on: HTMLElement; readonly key: string; readonly inBar: boolean } | undefined;
  /** The row or field from which the panel was entered. */
  private origin: HTMLElement | undefined;

  constructor(
    private readonly panel: HTMLElement,
    private readonly bar: HTMLElement,
    private readonly drawing: Drawing,
  ) {
    const onKey = ({ key, target }: KeyboardEvent): void => {
      this.pressed = { on: target as HTMLElement, key, inBar: bar.contains(target as Node) };
    };
    addEventListener('keydown', onKey, true);
    addEventListener('pointerdown', () => (this.pressed = undefined), true);
  }

  /** To be called after each render. */
  settle(): void {
    if (!this.pressed) return;
    const { on, key, inBar } = this.pressed;
    const isOpen = this.panel.hasChildNodes();
    if (inBar && !on.isConnected) {
      const twin = [...this.bar.querySelectorAll('button')].find((button) => button.textContent === on.textContent);
      (twin ?? this.drawing.element).focus();
    } else if ((key === 'Enter' || key === ' ') && (isOpen || on.isConnected)) {
      if (on.isConnected) this.origin = on;
      (isOpen ? this.panel : this.drawing.element).focus();
    } else if (!isOpen && (!on.isConnected || on === this.panel)) {
      (this.origin?.isConnected ? this.origin : this.drawing.element).focus();
    }
  }
}
