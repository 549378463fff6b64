import type { Model } from './model';

export const DIRECTIONS = ['Both ways', 'Dependencies', 'Dependents'];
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

export function toHash(state: State): string {
  const set = Object.entries(state).filter(([, value]) => value !== undefined);
  return `#${set
    .sort()
    .map((entry) => entry.join('='))
    .join('&')}`;
}

/** Leaves out what points at nothing, as in a link to an older graph. */
export function fromHash(hash: string, { nodes, groups, diagnostics }: Model): State {
  const lists = {
    focus: nodes,
    service: nodes,
    group: groups,
    path: diagnostics,
    fault: diagnostics,
    direction: DIRECTIONS,
    depth: DEPTHS,
  };
  const given = new URLSearchParams(hash.slice(1));
  const entries = Object.entries(lists).map(([name, list]) => [name, parseInt(given.get(name) ?? ''), list] as const);
  return Object.fromEntries(entries.filter(([, index, list]) => index in list));
}
