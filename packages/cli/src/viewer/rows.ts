// The lines of the lists in both panels.
import type { GraphNode } from '@tenon/core';
import { toneOf } from '../graph/picture';
import { visible } from '../text';
import { type Child, classes, html } from './dom';
import { type Model, severityAt } from './model';
import type { Actions } from './state';

const PAGE = 100;

/** A long name or path breaks between its parts. */
export function breakable(text: string): Child {
  return text.split(/(?<=[</])/).map((part, i) => [i > 0 && html('wbr'), part]);
}

export function row(mark: string, name: string, note: string | undefined, click: () => void): HTMLElement {
  const text = [
    html('span', { class: 'name' }, breakable(visible(name))),
    note && html('span', { class: 'note' }, visible(note)),
  ];
  return html('button', { class: 'row', title: visible(name), click }, html('i', { class: `mark ${mark}` }), text);
}

export function serviceRow(model: Model, actions: Actions, node: GraphNode, note?: string): HTMLElement {
  const notes = [model.fileHints[node.id], note].filter(Boolean).join(' · ');
  const element = row(classes(toneOf(node), severityAt(model, node.id)), node.name, notes, () =>
    actions.select({ service: node.id }),
  );
  element.dataset.service = String(node.id);
  return element;
}

export function faultRow(model: Model, actions: Actions, fault: number): HTMLElement {
  const { severity, code, message } = model.diagnostics[fault];
  const element = row(`solid ${severity}`, code, message, () => actions.select({ fault }));
  element.dataset.fault = String(fault);
  return element;
}

/** A heading and its rows, a page at a time. Nothing, if there are none. */
export function section<T>(title: string, items: readonly T[], rowOf: (item: T) => Child, page = PAGE): Child {
  const from = (start: number): HTMLElement => {
    const end = start === 0 ? page : start + 5 * PAGE;
    const showMore = (): void => {
      const rest = from(end);
      more.replaceWith(rest);
      rest.querySelector('button')?.focus();
    };
    const more = html('button', { class: 'row more', click: showMore }, `${items.length - end} more…`);
    return html('div', {}, items.slice(start, end).map(rowOf), end < items.length && more);
  };
  const heading = html('h3', {}, title, html('span', {}, items.length.toLocaleString('en')));
  return items.length > 0 && html('section', { 'aria-label': title }, heading, from(0));
}
