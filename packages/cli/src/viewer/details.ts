import type { Diagnostic, GraphEdge, GraphNode, PathStep, SourceLocation } from '@tenon/core';
import { nodesOn } from '../graph/picture';
import { placeOf, visible } from '../text';
import { type Child, html } from './dom';
import type { Model } from './model';
import { faultRow, section, serviceRow } from './rows';
import type { Actions, State } from './state';

/** A long path breaks after a slash. */
function place(at: SourceLocation | undefined): Child {
  const parts = at && visible(placeOf(at)).split(/(?<=\/)/);
  return (
    parts &&
    html(
      'code',
      { class: 'place' },
      parts.map((part) => [part, html('wbr')]),
    )
  );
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
    html('h2', {}, visible(node.name)),
    factsOf(node),
    !focused &&
      html(
        'button',
        { class: 'action', click: () => actions.show({ focus: id, service: id }) },
        'Focus on this service',
      ),
    section('On the path of', diagnostics, (index) => faultRow(model, actions, index), 8),
    section('Dependencies', model.outgoing[id], neighbour('to')),
    section('Dependents', model.incoming[id], neighbour('from')),
  ];
}

function faultDetails(actions: Actions, { code, severity, message, path, location, hints, fix }: Diagnostic): Child {
  const stepOf = ({ name, node, note, member, location }: PathStep): Child =>
    html(
      'li',
      {},
      html('button', { disabled: node === undefined, click: () => actions.select({ service: node }) }, visible(name)),
      [note, member].map((text) => text && html('span', { class: 'note' }, visible(text))),
      place(location),
    );
  return [
    html('h2', { class: severity }, code),
    html('p', { class: 'message' }, visible(message)),
    path.length > 0 ? html('ol', { class: `steps ${severity}` }, path.map(stepOf)) : html('p', {}, place(location)),
    hints.map((hint) => html('p', {}, visible(hint))),
    html('p', { class: 'fix' }, html('b', {}, 'Fix'), visible(fix)),
  ];
}

/** What the panel on the right says about the selection, if there is one. */
export function details(model: Model, actions: Actions, { service, fault, focus }: State): Child {
  const close = html('button', { class: 'close', 'aria-label': 'Close', click: () => actions.select({}) }, '×');
  if (service !== undefined) return [close, serviceDetails(model, actions, service, focus === service)];
  return fault !== undefined && [close, faultDetails(actions, model.diagnostics[fault])];
}
