/** Gathers the four lists of a module, from its `@Module` and from its dynamic object. */
import { kindOf, list } from '@tenon/core/internal';
import type { ModuleMetadata } from './declarations';
import { BadEntry } from './entries';
import { LISTS, type ListName } from './values';

/** One entry of a list, with its place in words. */
export interface Entry {
  readonly value: unknown;
  readonly place: string;
  /** It comes from a dynamic module's object, and not from `@Module`. */
  readonly isDynamic: boolean;
}

export type Lists = Record<ListName, Entry[]>;

/** `refuse` gets what is wrong with the shape of either object. The entries themselves are not looked at. */
export function listsOf(
  name: string,
  declared: ModuleMetadata | undefined,
  dynamic: ModuleMetadata | undefined,
  refuse: (place: string, error: BadEntry) => void,
): Lists {
  const lists: Lists = { imports: [], providers: [], controllers: [], exports: [] };

  function collect(metadata: ModuleMetadata, isDynamic: boolean): void {
    const owner = isDynamic ? `the dynamic ${name}` : name;
    const fields: readonly string[] = isDynamic ? ['module', 'global', ...LISTS] : LISTS;
    for (const field of Object.keys(metadata).filter((each) => !fields.includes(each)))
      refuse(owner, new BadEntry(`has the field ${JSON.stringify(field)}`, `its fields are ${list(fields)}.`));
    for (const field of LISTS) {
      const values: unknown = metadata[field] ?? [];
      if (Array.isArray(values)) {
        for (const [index, value] of values.entries())
          lists[field].push({ value, place: `${field}[${index}] of ${owner}`, isDynamic });
      } else {
        refuse(`"${field}" of ${owner}`, new BadEntry(`is ${kindOf(values)}`, 'pass an array.'));
      }
    }
  }

  if (declared) collect(declared, false);
  if (dynamic) collect(dynamic, true);
  return lists;
}

/** Drops the entries that are listed a second time. Each `undefined` stays, so that each is reported. */
export function distinct(entries: readonly Entry[]): Entry[] {
  const seen = new Set<unknown>();
  return entries.filter(({ value }) => value === undefined || (!seen.has(value) && seen.add(value)));
}
