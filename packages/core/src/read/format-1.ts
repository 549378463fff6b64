/** Reads the first format of the metadata, which libraries that are already published have. */
import { shorten } from '../model/digest';
import type { TypeData } from '../model/metadata';

/** The parts of a large record are shared, so each is upgraded once. */
const upgraded = new WeakMap<object, unknown>();

/**
 * A record or a key as today's compiler would write it, as far as that is known: long types become digests, and types
 * that could have a `detail` are marked as lacking it. What has neither is returned as it is.
 */
export function upgrade<T>(data: T): T {
  if (typeof data !== 'object' || data === null) return data;
  if (!upgraded.has(data)) upgraded.set(data, upgradeType(upgradeFields(data)));
  return upgraded.get(data) as T;
}

function upgradeFields(data: object): object {
  const fields = Object.entries(data) as [string, unknown][];
  const changed = fields.map(([name, value]) => [name, name === 'members' ? value : upgrade(value)] as const);
  if (changed.every(([, value], index) => value === fields[index][1])) return data;
  return Array.isArray(data) ? changed.map(([, value]) => value) : Object.fromEntries(changed);
}

function upgradeType(data: object): object {
  const type = data as TypeData;
  if (type.id === 'union') return shorten(type);
  return type.id === 'anonymous' || type.id === 'tuple' ? shorten({ ...type, loose: true }) : data;
}
