/** What decorators record on a class. The keys come from `Symbol.for`, so that it works across copies of Tenon. */
import type { Lifetime, Name } from './keys';

export const MARKS: unique symbol = Symbol.for('tenon.marks');

export interface MemberMarks {
  /** A key, a dependency, or a function that returns a class. */
  key?: unknown;
  name?: Name;
  optional?: boolean;
}

export interface PropertyMarks extends MemberMarks {
  readonly property: string | symbol;
  readonly static: boolean;
  marked?: boolean;
  allowPrivate?: boolean;
  /** The only way to a `#private` member. Standard decorators supply it. */
  set?: (instance: object, value: unknown) => void;
}

export interface Marks {
  lifetime?: Lifetime;
  deps?: readonly unknown[];
  readonly parameters: (MemberMarks | undefined)[];
  readonly properties: PropertyMarks[];
}

export function ownValue(holder: object, key: PropertyKey): unknown {
  return Object.hasOwn(holder, key) ? (holder as Record<PropertyKey, unknown>)[key] : undefined;
}

/** The marks to write to, on a class or on the `metadata` object of a standard decorator's context. */
export function marksFor(holder: object): Marks {
  if (!Object.hasOwn(holder, MARKS))
    Object.defineProperty(holder, MARKS, { value: { parameters: [], properties: [] } });
  return ownValue(holder, MARKS) as Marks;
}

/** The marks of this class itself, not those of its bases. */
export function marksOf(cls: object): Marks | undefined {
  const key = (Symbol as { metadata?: symbol }).metadata;
  const metadata = key && ownValue(cls, key);
  return (ownValue(cls, MARKS) ?? (metadata ? ownValue(metadata, MARKS) : undefined)) as Marks | undefined;
}
