import type { Name } from '../model/keys';
import type { TypeData } from '../model/metadata';
import type { MissingStep } from '../model/plan';
import { findPart, first, isDeclared, isMarker } from '../model/types';
import { missing } from './new-steps';
import type { Planning, Site } from './planning';

/** `string` or `() => void` could mean anything, so it needs a name. */
export function isBare(key: TypeData): boolean {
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
