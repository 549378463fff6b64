import type { Diagnostic, GraphEdge, GraphNode, PathStep, SourceLocation } from '@tenon/core';
import { nodesOn } from '../graph/picture';
import { placeOf, visible } from '../text';
import { type Child, html } from './dom';
import type { Model } from './model';
import { breakable, faultRow, section, serviceRow } from './rows';
import type { Actions, State } from './state';

function place(at: SourceLocation | undefined): Child {
  return at && html('code', { class: 'place' }, breakable(visible(placeOf(at))));
}

function factsOf(node: GraphNode): Child {
  const facts = {
    [{ service: 'Key', element: 'Element of', decorator: 'Decorates' }[node.role]]: node.key,
    Name: node.named,
    Lifetime: node.lifetime,
    'Scope tag': node.tag,
    Provider: [node.kind, node.async && 'async', node.conditional && 'conditional'].filter(Boolean).join(', '),
    Module: node.module,
    Declared: place(node.location),
    Registered: place(node.registeredAt),
  };
  const known = Object.entries(facts).filter(([, value]) => value !== undefined);
  return html(
    'dl',
    {},
    known.map(([name, value]) => [
      html('dt', {}, name),
      html('dd', {}, typeof value === 'string' ? visible(value) : value),
    ]),
  );
}

const MOST_CHAINS = 8;

/** The chains of decorators that a service is in, each outermost first. Conditions can give it several. */
function chainsOf({ outgoing, incoming }: Model, id: number): number[][] {
  const isWrapping = ({ kind }: GraphEdge): boolean => kind === 'decorates';
  const chain = [id];
  for (let edge; (edge = outgoing[chain.at(-1)!].find(isWrapping)) && !chain.includes(edge.to);) chain.push(edge.to);
  const chains: number[][] = [];
  for (const open = [chain]; open.length > 0 && chains.length < MOST_CHAINS;) {
    const inner = open.pop()!;
    const outer = new Set(incoming[inner[0]].filter(isWrapping).map(({ from }) => from));
    if (outer.size === 0 && inner.length > 1) chains.push(inner);
    for (const each of outer) if (!inner.includes(each)) open.push([each, ...inner]);
  }
  return chains;
}

function chainDetails(model: Model, actions: Actions, id: number): Child {
  return chainsOf(model, id).map((chain) =>
    section('Decorators, outermost first', [...chain.entries()], ([index, each]) => {
      const step = index === chain.length - 1 ? 'the service' : String(index + 1);
      const row = serviceRow(model, actions, model.nodes[each], step);
      if (each === id) row.setAttribute('aria-current', 'true');
      return row;
    }),
  );
}

function serviceDetails(model: Model, actions: Actions, id: number, focused: boolean): Child {
  const node = model.nodes[id];
  const neighbour = (end: 'from' | 'to') => (edge: GraphEdge) => {
    const how = [edge.kind === 'parameter' ? '' : edge.kind, edge.member, edge.via.join(' of ')];
    return serviceRow(model, actions, model.nodes[edge[end]], how.filter(Boolean).join(' · '));
  };
  const diagnostics = model.diagnostics.flatMap((diagnostic, index) =>
    nodesOn(diagnostic).includes(id) ? [index] : [],
  );
  return [
    html('h2', {}, breakable(visible(node.name))),
    factsOf(node),
    !focused &&
      html(
        'button',
        { class: 'action', click: () => actions.show({ focus: id, service: id }) },
        'Focus on this service',
      ),
    section('On the path of', diagnostics, (index) => faultRow(model, actions, index), 8),
    chainDetails(model, actions, id),
    section('Dependencies', model.outgoing[id], neighbour('to')),
    section('Dependents', model.incoming[id], neighbour('from')),
  ];
}

/** The step whose class holds the line to edit: the last one to start at or before that line, in its file. */
function stepToEdit({ path, location }: Diagnostic): PathStep | undefined {
  const before = path.filter(
    (step) => location && step.location?.file === location.file && step.location.line <= location.line,
  );
  return before.toSorted((a, b) => a.location!.line - b.location!.line).at(-1);
}

function faultDetails(actions: Actions, diagnostic: Diagnostic): Child {
  const { code, severity, message, path, location, hints, fix } = diagnostic;
  const toEdit = stepToEdit(diagnostic);
  const stepOf = (step: PathStep): Child => {
    const { name, node, note, member } = step;
    return html(
      'li',
      { class: step === toEdit && 'to-edit' },
      html(
        'button',
        { disabled: node === undefined, click: () => actions.select({ service: node }) },
        breakable(visible(name)),
      ),
      [note, member].map((text) => text && html('span', { class: 'note' }, visible(text))),
      place(step === toEdit ? location : step.location),
    );
  };
  // The fix comes before the path, which can be longer than the window.
  return [
    html('h2', { class: severity }, code),
    html('p', { class: 'message' }, visible(message)),
    html(
      'p',
      { class: 'fix' },
      html('b', {}, 'Fix'),
      visible(fix),
      location && html('span', { class: 'edit' }, html('b', {}, 'The line to edit'), place(location)),
    ),
    hints.map((hint) => html('p', {}, visible(hint))),
    path.length > 0 && html('ol', { class: `steps ${severity}` }, path.map(stepOf)),
  ];
}

/** What the panel on the right says about the selection, if there is one. */
export function details(model: Model, actions: Actions, { service, fault, focus }: State): Child {
  const close = html('button', { class: 'close', 'aria-label': 'Close', click: () => actions.select({}) }, '×');
  if (service !== undefined) return [close, serviceDetails(model, actions, service, focus === service)];
  return fault !== undefined && [close, faultDetails(actions, model.diagnostics[fault])];
}
