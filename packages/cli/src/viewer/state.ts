export const DIRECTIONS = ['Both ways', 'Dependencies', 'Dependents'];
/** The indexes into {@link DIRECTIONS}. */
export const DIRECTION = { both: 0, dependencies: 1, dependents: 2 };
export const DEPTHS = [1, 2, 3, Infinity];

/** What is drawn and what is selected. It lives in the address, so Back works and a view can be linked to. */
export interface State {
  /** One of these three chooses the view: a node, a group, or a diagnostic. With none, it is the whole graph. */
  readonly focus?: number;
  readonly group?: number;
  readonly path?: number;
  /** Of a focus: indexes into {@link DIRECTIONS} and {@link DEPTHS}. */
  readonly direction?: number;
  readonly depth?: number;
  /** One of these two is the selection: a node or a diagnostic. */
  readonly service?: number;
  readonly fault?: number;
}

export type Selection = Pick<State, 'service' | 'fault'>;

/** What the panels and the drawing can ask for. */
export interface Actions {
  /** Keeps the view, unless it does not show the selection. */
  select(selection: Selection): void;
  show(state: State): void;
}

export const viewOf = ({ service: _service, fault: _fault, ...view }: State): State => view;

export function isSameView(a: State, b: State): boolean {
  return (['focus', 'group', 'path', 'direction', 'depth'] as const).every((part) => a[part] === b[part]);
}
