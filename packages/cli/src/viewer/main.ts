import type { GraphData } from '@tenon/core';
import { nodesOn } from '../graph/picture';
import { Addresses } from './address';
import { legendBar, viewBar } from './bars';
import { details } from './details';
import { fill, html } from './dom';
import { Drawing } from './drawing';
import { Navigation } from './history';
import { KeyboardFocus } from './keyboard';
import { modelOf } from './model';
import { chooseScene, type Scene } from './scene';
import { sidebar } from './sidebar';
import { type Actions, isSameView, type Selection, type State, viewOf } from './state';

const { title, graph }: { title: string; graph: GraphData } = JSON.parse(document.getElementById('data')!.textContent!);
const model = modelOf(graph);
const navigation = new Navigation(new Addresses(model), render);

let shown: { readonly state: State; readonly scene: Scene } | undefined;

function selectedNodes({ service, fault }: Selection): number[] {
  if (service !== undefined) return [service];
  return fault === undefined ? [] : nodesOn(model.diagnostics[fault]);
}

const isDrawn = (id: number): boolean =>
  shown?.scene.of === 'services' && shown.scene.boxes.some((box) => box.id === id);

const actions: Actions = {
  select(selection) {
    const nodes = selectedNodes(selection);
    // The panel decides how much room the drawing has, and so whether a fault's path can be read in this view.
    fill(panel, details(model, actions, selection));
    const staysInView = nodes.every(isDrawn) && (nodes.length < 2 || drawing.canShow(nodes));
    const view = staysInView ? viewOf(navigation.state) : { focus: selection.service, path: selection.fault };
    navigation.go({ ...view, ...selection });
  },
  show: (state) => navigation.go(state),
};

const bar = html('header');
const panel = html('aside', { 'aria-label': 'Details', tabindex: -1 });
const drawing = new Drawing(actions, () => [bar.offsetHeight, legend.offsetHeight]);
const legend = legendBar(drawing);
const nav = sidebar(model, actions, title);
const focus = new KeyboardFocus(panel, bar, drawing);

function render(state: State, lost: readonly string[]): void {
  const keepsView = shown !== undefined && isSameView(state, shown.state);
  const scene = keepsView ? shown!.scene : chooseScene(model, state);
  shown = { state, scene };
  const selected = selectedNodes(state);
  // First, since the panel and the bar decide how much room the drawing has.
  fill(panel, details(model, actions, state));
  panel.scrollTop = 0;
  fill(bar, viewBar(model, actions, state, scene, lost));
  if (keepsView) drawing.reveal(selected);
  else drawing.draw(scene, state.focus ?? selected.at(-1));
  drawing.highlight(selected.filter(isDrawn), state.service === undefined || state.service !== state.focus);
  nav.querySelector('[aria-current]')?.removeAttribute('aria-current');
  nav
    .querySelector(`[data-service="${state.service}"], [data-fault="${state.fault}"]`)
    ?.setAttribute('aria-current', 'true');
  focus.restore();
}

document.title = `${title} · Tenon graph`;
// The panel comes before the drawing, so that it is one Tab from the lists.
document.body.append(nav, panel, html('main', {}, drawing.element, bar, legend));
addEventListener('keydown', ({ key, defaultPrevented }) => {
  if (key === 'Escape' && !defaultPrevented) navigation.leave();
});
navigation.read();
