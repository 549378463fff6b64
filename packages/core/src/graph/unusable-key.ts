import type { Name } from '../model/keys';
import type { TypeData } from '../model/metadata';
import { findPart, first, isDeclared, isMarker, nameOf, quote } from '../model/types';
import type { Node, Site } from './node';
import type { Planner } from './planner';
import { missing } from './selection';

/** `string` or `() => void` could mean anything, so it needs a name. */
export function isBare(key: TypeData): boolean {
  return key.args?.length && isMarker(key) ? isBare(first(key)) : !isDeclared(key);
}

/** Why the compiler could not tell what a type or a part of it is, as a clause. */
export function whyUnresolved(key: TypeData): string | undefined {
  const part = findPart(key, 'unresolved') ?? findPart(key, 'param');
  if (!part) return undefined;
  const why = part.id === 'param' ? 'it is a type parameter, which is erased' : String(part.value);
  if (part === key) return why;
  return nameOf(part) === 'any' ? 'it has any as a type argument' : `as for ${nameOf(part)}, ${why}`;
}

/** A missing node, if a type cannot be a key. */
export function unusableKey(
  planner: Planner,
  key: TypeData,
  name: Name | undefined,
  site: Site,
  open = false,
): Node | undefined {
  if (!key.args && isDeclared(key)) return undefined;
  const { holder, member } = site;
  const asker = holder ? `, which ${holder.name} needs${member ? ` for ${quote(member)}` : ''},` : '';
  const refuse = (lack: 'unbound' | 'broken', why: string, fix: string): Node =>
    missing(planner, key, lack, {
      code: 'unresolved-type',
      message: `${nameOf(key)}${asker} is not a key: ${why}.`,
      fix,
    });
  const pass = `.withArguments({ ${member ?? 0}: … })`;

  const why = whyUnresolved(key);
  if (why) {
    const fix = holder
      ? `give it a concrete type that can be imported; or name its key with @Inject(key); or pass it with ${pass}.`
      : 'name a concrete type. In a generic function, take a Key<T> as an argument; for a class known at run time, use Family.';
    return refuse('broken', why, fix);
  }
  if (!open && findPart(key, 'Any')) {
    return refuse(
      'broken',
      'Any is for registering, and cannot be resolved',
      `name the type argument, or ask for Family<${nameOf(key)}>.`,
    );
  }
  if (name !== undefined || !isBare(key)) return undefined;
  const ways = `give it a name, as in Named<${nameOf(key)}, ${quote(member ?? 'name')}>; or use a token or a type alias`;
  return refuse(
    'unbound',
    'it does not say which value is meant',
    holder ? `pass it with ${pass}; or ${ways}.` : `${ways}.`,
  );
}
