import type { Diagnostic, GraphNode } from '@tenon/core';
import { isFault, isRemark, tally, visible } from '../text';
import { type Child, fill, html } from './dom';
import type { Model } from './model';
import { faultRow, row, section, serviceRow } from './rows';
import { meansGroup, searchGroups, searchServices } from './search';
import type { Actions } from './state';

const noteOf = ({ name, key, named }: GraphNode): string => [key !== name && key, named].filter(Boolean).join(' ');

/** The search field, and the lists of faults, groups and services. */
export function sidebar(model: Model, actions: Actions, title: string): HTMLElement {
  const lists = html('div', { class: 'lists' });
  const field = html('input', {
    type: 'search',
    placeholder: 'Search  ( / )',
    'aria-label': 'Search',
    spellcheck: 'false',
  });

  function list(): void {
    const query = field.value.trim().toLowerCase();
    const matching = <T>(items: readonly T[], textOf: (item: T) => string): number[] =>
      items.flatMap((item, index) => (textOf(item).toLowerCase().includes(query) ? [index] : []));
    const diagnostics = matching(model.diagnostics, ({ code, message }) => `${code} ${message}`);
    const listOf = (heading: string, belongs: (diagnostic: Diagnostic) => boolean): Child =>
      section(
        heading,
        diagnostics.filter((index) => belongs(model.diagnostics[index])),
        (index) => faultRow(model, actions, index),
        8,
      );
    const hasGroups = model.groups.length > 2 || model.groupNoun === 'module' || query !== '';
    const [foundGroups, foundServices] = [hasGroups ? searchGroups(model, query) : [], searchServices(model, query)];
    const groups = section(
      model.groupNoun === 'module' ? 'Modules' : 'Folders',
      foundGroups,
      (group) => row('group', model.groups[group].name, undefined, () => actions.show({ group })),
      8,
    );
    const services = section('Services', foundServices, (node) => serviceRow(model, actions, node, noteOf(node)));
    const [faults, remarks] = [listOf('Faults', (each) => !isRemark(each)), listOf('Remarks', isRemark)];
    // Enter opens the first row.
    const isGroup = foundGroups.length > 0 && meansGroup(field.value, model.groups[foundGroups[0]], foundServices[0]);
    const found = isGroup ? [groups, services] : [services, groups];
    const sections = (query ? [...found, faults, remarks] : [faults, groups, services, remarks]).filter(Boolean);
    fill(
      lists,
      sections.length > 0
        ? sections
        : html('p', { class: 'empty' }, query ? 'Nothing matches.' : 'Nothing is registered.'),
    );
    lists.scrollTop = 0;
    makeTabStop(lists.querySelector('button'));
  }

  /** Tab passes the lists in one step. The arrows move within them. */
  function makeTabStop(row: EventTarget | null): void {
    for (const button of lists.querySelectorAll('button')) button.tabIndex = button === row ? 0 : -1;
  }

  /** In the field, Esc clears the query, and then leaves the field. It does not also leave the view. */
  function leaveField(event: Event): void {
    event.preventDefault();
    if (field.value === '') return field.blur();
    field.value = '';
    list();
  }

  function onKey(event: Event): void {
    const { key, target } = event as KeyboardEvent;
    const stops = [field, ...lists.querySelectorAll('button')];
    const step = { ArrowDown: 1, ArrowUp: -1 }[key];
    if (key === 'Enter' && target === field) stops[1]?.click();
    if (key === 'Escape' && target === field) leaveField(event);
    if (!step) return;
    event.preventDefault();
    stops[stops.indexOf(target as HTMLInputElement) + step]?.focus();
  }

  field.addEventListener('input', list);
  lists.addEventListener('focusin', ({ target }) => makeTabStop(target));
  addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.target === field) return;
    event.preventDefault();
    field.focus();
    field.select();
  });
  list();

  const verdict = html(
    'p',
    { class: `verdict ${model.diagnostics.find(isFault)?.severity ?? 'clean'}` },
    tally(model.diagnostics),
  );
  return html('nav', { keydown: onKey }, html('header', {}, html('h1', {}, visible(title)), verdict, field), lists);
}
