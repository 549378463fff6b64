// Each render replaces the panel and the bar, and with them the button that had the focus. This puts it somewhere useful.
import type { Drawing } from './drawing';

const ACTIVATING_KEYS = ['Enter', ' '];

interface KeyPress {
  readonly key: string;
  /** What had the focus. */
  readonly target: HTMLElement;
  readonly inBar: boolean;
}

export class KeyboardFocus {
  /** The last press of a key. Absent if the pointer has been used since. */
  private pressed: KeyPress | undefined;
  /** The row or field from which the panel was entered. */
  private origin: HTMLElement | undefined;

  constructor(
    private readonly panel: HTMLElement,
    private readonly bar: HTMLElement,
    private readonly drawing: Drawing,
  ) {
    const onKey = ({ key, target }: KeyboardEvent): void => {
      this.pressed = { target: target as HTMLElement, key, inBar: bar.contains(target as Node) };
    };
    addEventListener('keydown', onKey, true);
    addEventListener('pointerdown', () => (this.pressed = undefined), true);
  }

  /** To be called after each render. */
  restore(): void {
    if (!this.pressed) return;
    const { key, target, inBar } = this.pressed;
    const isOpen = this.panel.hasChildNodes();
    const wasReplaced = !target.isConnected;
    if (inBar && wasReplaced) {
      this.focus([...this.bar.querySelectorAll('button')].find((button) => button.textContent === target.textContent));
    } else if (ACTIVATING_KEYS.includes(key) && (isOpen || !wasReplaced)) {
      if (!wasReplaced) this.origin = target;
      this.focus(isOpen ? this.panel : undefined);
    } else if (!isOpen && (wasReplaced || target === this.panel)) {
      this.focus(this.origin);
    }
  }

  /** The drawing gets the focus if there is no such element on the page. */
  private focus(element: HTMLElement | undefined): void {
    (element?.isConnected ? element : this.drawing.element).focus();
  }
}
