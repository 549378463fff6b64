// A view's address names what it shows. An index would point at something else once the page is written again.
import type { Diagnostic, GraphNode } from '@tenon/core';
import { groupBy } from '../group-by';
import type { Model } from './model';
import { DEPTHS, type State } from './state';

/** What a list's items are called in an address. */
interface Names {
  readonly noun: string;
  readonly texts: readonly string[];
}

/** FNV-1a. It only has to tell apart the few items that share a name. */
function digest(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(36);
}

/**
 * `Name~digest` for each item. The digest is of its identity. Items with the same identity are told apart by their
 * context, and if that is the same too, by their order.
 */
function namesOf<T>(
  items: readonly T[],
  nameOf: (item: T) => string,
  identityOf: (item: T) => unknown[],
  contextOf: (item: T) => unknown[],
): string[] {
  const texts: string[] = [];
  const identities = items.map((item) => JSON.stringify(identityOf(item)));
  for (const [identity, alike] of groupBy(items.keys(), (index) => identities[index])) {
    const withContext = (index: number): string => identity + (alike.length > 1 ? String(contextOf(items[index])) : '');
    for (const [text, twins] of groupBy(alike, withContext)) {
      const ordinal = (i: number): string => (twins.length > 1 ? `${i}/${twins.length}` : '');
      twins.forEach((index, i) => (texts[index] = `${nameOf(items[index])}~${digest(text + ordinal(i))}`));
    }
  }
  return texts;
}

/** Reads and writes addresses. No line number goes into one, since any edit moves those. */
export class Addresses {
  private readonly names: Readonly<Record<keyof State, Names>>;

  constructor({ nodes, groups, groupNoun, diagnostics, incoming }: Model) {
    const services = namesOf<GraphNode>(
      nodes,
      ({ name }) => name,
      ({ name, key, named, role, module, location }) => [name, key, named, role, module, location?.file],
      ({ id, registeredAt }) => [registeredAt?.file, ...incoming[id].map(({ from }) => nodes[from].name).sort()],
    );
    const faults = namesOf<Diagnostic>(
      diagnostics,
      ({ code }) => code,
      ({ code, message }) => [code, message.replace(/:\d+/g, '')],
      ({ path, location }) => [location?.file, ...path.map(({ name }) => name)],
    );
    const service = { noun: 'service', texts: services };
    const fault = { noun: 'fault', texts: faults };
    this.names = {
      focus: service,
      group: { noun: groupNoun, texts: groups.map(({ name }) => name) },
      path: fault,
      direction: { noun: 'direction', texts: ['both', 'dependencies', 'dependents'] },
      depth: { noun: 'depth', texts: DEPTHS.map((steps) => (steps === Infinity ? 'all' : String(steps))) },
      service,
      fault,
    };
  }

  toHash(state: State): string {
    const parts = Object.entries(this.names).flatMap(([part, { texts }]) => {
      const index = state[part as keyof State];
      return index === undefined ? [] : [[part, texts[index]]];
    });
    return `#${new URLSearchParams(parts).toString().replaceAll('%7E', '~')}`;
  }

  /** `lost` has what the address names and the graph does not have, as in a link to an older graph. */
  fromHash(hash: string): { state: State; lost: string[] } {
    const given = new URLSearchParams(hash.slice(1));
    const state: Record<string, number> = {};
    const lost = new Set<string>();
    for (const [part, { noun, texts }] of Object.entries(this.names)) {
      const text = given.get(part);
      if (text === null) continue;
      const index = texts.indexOf(text);
      if (index >= 0) state[part] = index;
      else lost.add(`the ${noun} ${text.replace(/~\w+$/, '')}`);
    }
    return { state, lost: [...lost] };
  }
}
