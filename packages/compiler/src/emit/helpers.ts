/** The functions that a file gets if its metadata calls them. Each is on one line, in syntax that any target runs. */
import { DESCRIBED_NAME, DISPLACED_NAME, METADATA_VERSION, NOTE, NOTES_NAME } from '../facts/format';

export type Helper = 'Note' | 'Notes' | 'Original' | 'Replaced';

/** How names are written in one file. */
export interface Names {
  /** Starts every name that is added to the file. */
  readonly prefix: string;
  /** Goes before the name of a global. */
  readonly global: string;
  /** Goes before each function, for a coverage tool to skip it. */
  readonly comment: string;
}

function sharedMap(name: string, { global }: Names): string {
  return `const s=${global}Symbol.for("${name}"),m=globalThis[s]||(globalThis[s]=new ${global}WeakMap)`;
}

const DECLARATIONS: Record<Helper, (names: Names) => string> = {
  /** Adds a note to a class, unless it has that one, and returns the class. */
  Note: (names) =>
    `${names.comment}function ${names.prefix}Note(c,k,i,d){if(typeof c=="function"){${sharedMap(NOTES_NAME, names)},l=m.get(c);` +
    'if(!l)m.set(c,[[k,i,d]]);else if(!l.some(n=>n[0]==k&&n[1]==i))l.push([k,i,d])}return c}',
  /** The same for the members of a namespace. Vitest throws if one is read that a mock lacks. */
  Notes: ({ prefix, comment }) =>
    `${comment}function ${prefix}Notes(v,l){for(const n of l)if(v&&n[0]in v)${prefix}Note(v[n[0]],n[1],n[2],n[3]);return v}`,
  /** Runs before a decorator. They are kept on a stack, since that decorator may declare a decorated class itself. */
  Original: ({ prefix, comment }) =>
    `var ${prefix}Stack;${comment}function ${prefix}Original(c){(${prefix}Stack||(${prefix}Stack=[])).push(c)}`,
  /** Runs after a decorator. `x` is the context of a standard one. */
  Replaced: ({ prefix, global, comment }) =>
    `${comment}function ${prefix}Replaced(c,x){const o=${prefix}Stack.pop();if(o===c)return;${prefix}Note(c,${NOTE.replaces},"",o);` +
    `const k=${global}Symbol.metadata;` +
    `if(x&&x.metadata)x.metadata[${global}Symbol.for("${DISPLACED_NAME}")]=${global}Object.hasOwn(c,k)?c[k]:void 0}`,
};

export function declare(helpers: ReadonlySet<Helper>, names: Names): string {
  const needsNote = helpers.has('Notes') || helpers.has('Replaced');
  const all = new Set<Helper>(needsNote ? ['Note', ...helpers] : helpers);
  return [...all].map((helper) => DECLARATIONS[helper](names)).join('');
}

/**
 * A core that reads only format 1 does not look under `Symbol.unscopables`, and would take such a class for one that was
 * never compiled. It does ask the map of described classes, so this statement makes that map name the newer format.
 * It mentions no class, and so keeps none in a bundle.
 */
export function olderCoreGuard(names: Names): string {
  const { global, comment } = names;
  const isPacked = `${global}Object.hasOwn(c,${global}Symbol.unscopables)`;
  const get = `${comment}c=>${isPacked}?{$tenon:${METADATA_VERSION}}:${global}WeakMap.prototype.get.call(m,c)`;
  return `{${sharedMap(DESCRIBED_NAME, names)};m.get=${get}}`;
}
