// What floats over the drawing.
import { visible } from '../text';
import { ZOOM_STEP } from './camera';
import { type Child, html } from './dom';
import type { Drawing } from './drawing';
import type { Model } from './model';
import { defaultDepth, type Scene } from './scene';
import { type Actions, DEPTHS, DIRECTION, DIRECTIONS, type State } from './state';

function choice(name: string, labels: readonly string[], chosen: number, choose: (index: number) => void): Child {
  const buttons = labels.map((label, index) =>
    html('button', { 'aria-pressed': String(index === chosen), click: () => choose(index) }, label),
  );
  return html(
    'div',
    { class: 'buttons', role: 'group', 'aria-label': name },
    name === 'Depth' && html('span', {}, name),
    buttons,
  );
}

/** Says what the view shows, and leads back to the whole graph. `lost` is what the address names and the graph lacks. */
export function viewBar(model: Model, actions: Actions, state: State, scene: Scene, lost: readonly string[]): Child {
  const { focus, group, path, direction = DIRECTION.both, depth = defaultDepth(model) } = state;
  const name = model.nodes[focus ?? -1]?.name ?? model.groups[group ?? -1]?.name ?? model.diagnostics[path ?? -1]?.code;
  const depths = DEPTHS.map((steps) => (steps === Infinity ? 'All' : String(steps)));
  return [
    html(
      'div',
      { class: 'trail' },
      name === undefined
        ? html('b', {}, 'Overview')
        : [html('button', { click: () => actions.show({}) }, 'Overview'), '›', html('b', {}, visible(name))],
      html('span', { role: 'status' }, scene.caption),
    ),
    lost.length > 0 &&
      html(
        'p',
        { class: 'lost', role: 'alert' },
        visible(`This link is to ${lost.join(' and ')}, which this graph does not have.`),
      ),
    focus !== undefined &&
      html(
        'div',
        { class: 'choices' },
        choice('Direction', DIRECTIONS, direction, (direction) => actions.show({ ...state, direction })),
        choice('Depth', depths, depth, (depth) => actions.show({ ...state, depth })),
      ),
  ];
}

export function legendBar(drawing: Drawing): HTMLElement {
  const keys = {
    singleton: 'mark singleton',
    scoped: 'mark scoped',
    transient: 'mark transient',
    decorator: 'mark stacked',
    needs: 'stroke',
    'needs later': 'stroke lazy',
    fault: 'stroke error',
  };
  const legend = Object.entries(keys).map(([text, style]) => html('span', {}, html('i', { class: style }), text));
  const zoom = [
    html('button', { 'aria-label': 'Zoom out', click: () => drawing.camera.zoom(1 / ZOOM_STEP) }, '−'),
    html('button', { 'aria-label': 'Zoom in', click: () => drawing.camera.zoom(ZOOM_STEP) }, '+'),
    html('button', { click: () => drawing.fit() }, 'Fit'),
  ];
  return html('footer', {}, html('div', { class: 'legend' }, legend), html('div', { class: 'buttons' }, zoom));
}
