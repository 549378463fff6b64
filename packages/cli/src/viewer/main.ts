import type { GraphData } from '@tenon/core';
import { nodesOn } from '../graph/picture';
import { legendBar, viewBar } from './bars';
import { details } from './details';
import { fill, html } from './dom';
import { Drawing } from './drawing';
import { modelOf } from './model';
import { chooseScene, type Scene } from './scene';
import { sidebar } from './sidebar';
import { type Actions, fromHash, type Selection, type State, toHash, viewOf } from './state';

const { title, graph }: { title: string; graph: GraphData } = JSON.parse(document.getElementById('data')!.textContent!);
const model = modelOf(graph);

let state: State = {};
let scene: Scene | undefined;

function selectedNodes({ service, fault }: Selection): number[] {
  if (service !== undefined) return [service];
  return fault === undefined ? [] : nodesOn(model.diagnostics[fault]);
}

const isDrawn = (id: number): boolean => scene?.of === 'services' && scene.boxes.some((box) => box.id === id);

const actions: Actions = {
  select(selection) {
    const view = selectedNodes(selection).every(isDrawn)
      ? viewOf(state)
      : { focus: selection.service, path: selection.fault };
    actions.show({ ...view, ...selection });
  },
  show(next) {
    render(next);
    location.hash = toHash(next);
  },
};

const drawing = new Drawing(actions);
const bar = html('header');
const panel = html('aside', { 'aria-label': 'Details' });
const nav = sidebar(model, actions, title);

function render(next: State): void {
  if (scene && toHash(next) === toHash(state)) return;
  const sameView = toHash(viewOf(next)) === toHash(viewOf(state));
  state = next;
  const selected = selectedNodes(state);
  // First, since the panel decides how much room the drawing has.
  fill(panel, details(model, actions, state));
  panel.scrollTop = 0;
  if (scene && sameView) {
    drawing.reveal(selected.at(-1));
  } else {
    scene = chooseScene(model, state);
    drawing.draw(scene, state.focus ?? selected.at(-1));
  }
  drawing.highlight(selected.filter(isDrawn), state.service === undefined || state.service !== state.focus);
  fill(bar, viewBar(model, actions, state, scene));
  nav.querySelector('[aria-current]')?.removeAttribute('aria-current');
  nav
    .querySelector(`[data-service="${state.service}"], [data-fault="${state.fault}"]`)
    ?.setAttribute('aria-current', 'true');
}

document.title = `${title} · Tenon graph`;
document.body.append(nav, html('main', {}, drawing.element, bar, legendBar(drawing)), panel);
addEventListener('hashchange', () => render(fromHash(location.hash, model)));
addEventListener('keydown', ({ key }) => {
  if (key === 'Escape') actions.show(selectedNodes(state).length > 0 || state.fault !== undefined ? viewOf(state) : {});
});
render(fromHash(location.hash, model));
