import type { Name } from '../model/keys';
import type { TypeData } from '../model/metadata';
import type { MissingStep } from '../model/plan';
import { findPart, first, isDeclared, isMarker } from '../model/types';
import { missing } from './new-steps';
import type { Planning, Site } from './planning';

/** In `type Ready = Promise<number>`, only the alias says which value is meant, so the promise itself is the key. */
function isPromiseAlias(type: TypeData): boolean {
  return type.id === 'Promise' && type.detail !== undefined && isBare(first(type));
}

/** Whether a `Promise` asks for its service to be awaited. `deferred` says that the marker around it resolves later. */
export function isAwaiting(promise: TypeData, deferred: boolean | undefined, name: Name | undefined): boolean {
  return deferred === true && (name !== undefined || !isPromiseAlias(promise));
}

/** `string` or `() => void` could mean anything, so it needs a name. */
export function isBare(key: TypeData): boolean {
  if (isPromiseAlias(key)) return false;
  return key.args?.length && isMarker(key) ? isBare(first(key)) : !isDeclared(key);
}

/** The part of a type that the compiler could not read, or that is erased. */
export function unresolvedPart(key: TypeData): TypeData | undefined {
  return findPart(key, 'unresolved') ?? findPart(key, 'param');
}

/** A missing step, if a type cannot be a key. */
export function unusableKey(
  planner: Planning,
  key: TypeData,
  name: Name | undefined,
  site: Site,
  mayBeOpen = false,
): MissingStep | undefined {
  if (key.args === undefined && isDeclared(key)) return undefined;
  const facts = { kind: 'unusable-key', key, consumer: site.consumer?.step, member: site.member } as const;
  if (unresolvedPart(key)) return missing(planner, key, 'broken', { ...facts, why: 'unresolved' });
  if (!mayBeOpen && findPart(key, 'Any')) return missing(planner, key, 'broken', { ...facts, why: 'open' });
  if (name === undefined && isBare(key)) return missing(planner, key, 'bare', { ...facts, why: 'bare' });
  return undefined;
}
