// Keeps the state in the browser's history, and knows where each view began there, so that Esc can leave it.
import type { Addresses } from './address';
import { isSameView, viewOf, type State } from './state';

/** What each entry of the history holds besides its address. */
interface Position {
  /** How many entries of this page lie before it. */
  readonly index: number;
  /** The index of the first entry with this view. The entries from there on differ only in their selection. */
  readonly viewStart: number;
}

const FIRST: Position = { index: 0, viewStart: 0 };

export class Navigation {
  state: State = {};

  /** `render` is also given what the address names and the graph lacks. */
  constructor(
    private readonly addresses: Addresses,
    private readonly render: (state: State, lost: readonly string[]) => void,
  ) {
    addEventListener('popstate', () => this.read());
  }

  private get position(): Position {
    return (history.state as Position | null) ?? FIRST;
  }

  /** Shows what the address says. */
  read(): void {
    const { state, lost } = this.addresses.fromHash(location.hash);
    this.show(state, lost);
  }

  go(next: State): void {
    const hash = this.addresses.toHash(next);
    if (hash !== this.addresses.toHash(this.state)) {
      const index = this.position.index + 1;
      const viewStart = isSameView(next, this.state) ? this.position.viewStart : index;
      history.pushState({ index, viewStart }, '', hash);
    }
    this.show(next);
  }

  /** Closes the panel, or else returns to the view before this one. It never adds to the history. */
  leave(): void {
    const { index, viewStart } = this.position;
    const hasSelection = this.state.service !== undefined || this.state.fault !== undefined;
    if (!hasSelection && viewStart > 0) return history.go(viewStart - 1 - index);
    const next = hasSelection ? viewOf(this.state) : {};
    history.replaceState(this.position, '', this.addresses.toHash(next));
    this.show(next);
  }

  private show(state: State, lost: readonly string[] = []): void {
    this.state = state;
    this.render(state, lost);
  }
}
