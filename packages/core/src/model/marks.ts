/** What decorators record on a class. The keys come from `Symbol.for`, so that it works across copies of Tenon. */
import type { Lifetime, Name } from './keys';
import type { CallData, TypeData } from './metadata';
import { DISPLACED_NAME } from './packing';

export const MARKS: unique symbol = Symbol.for('tenon.marks');
const DISPLACED = Symbol.for(DISPLACED_NAME);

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
  /** Reads a `#private` member, so that an absent binding leaves its initial value. */
  get?: (instance: object) => unknown;
}

/** The options of `@Injectable` and `@Provides`, once they have been checked. */
export interface ProviderMarks {
  readonly lifetime?: Lifetime;
  readonly tag?: string;
  readonly deps?: readonly unknown[];
  readonly onDispose?: (...args: unknown[]) => unknown;
  readonly externallyOwned?: boolean;
  readonly suppressed?: readonly string[];
  readonly as?: readonly TypeData[];
  readonly primary?: boolean;
  readonly fallback?: boolean;
  readonly profiles?: readonly string[];
  readonly order?: number;
}

export interface MethodMarks {
  readonly method: string | symbol;
  readonly static: boolean;
  readonly parameters: (MemberMarks | undefined)[];
  /** The only way to a `#private` method. Standard decorators supply it. */
  get?: (holder: object) => unknown;
  /** As it was when it was marked. */
  fn?: unknown;
  name?: Name;
  provides?: ProviderMarks;
  activates?: boolean;
  /** Where the method is and what its signature says, if it was compiled. */
  call?: CallData;
}

export interface Marks {
  /** Subclasses inherit this and `deps`, and none of the other options. */
  lifetime?: Lifetime;
  deps?: readonly unknown[];
  /** Each of these three makes `discover()` find the class. */
  injectable?: ProviderMarks;
  decorates?: ProviderMarks;
  controller?: boolean;
  name?: Name;
  methods?: MethodMarks[];
  readonly parameters: (MemberMarks | undefined)[];
  readonly properties: PropertyMarks[];
}

/**
 * Reads an own property of a class. No two classes have the same shape, so `holder[key]` would miss the engine's
 * caches, which costs microseconds.
 */
export function ownValue(holder: object, key: PropertyKey): unknown {
  return Object.hasOwn(holder, key) ? Reflect.get(holder, key) : undefined;
}

/** The marks to write to, on a class or on the `metadata` object of a standard decorator's context. */
export function marksFor(holder: object): Marks {
  const known = ownValue(holder, MARKS) as Marks | undefined;
  if (known !== undefined) return known;
  const marks: Marks = { parameters: [], properties: [] };
  Object.defineProperty(holder, MARKS, { value: marks });
  return marks;
}

/** The marks of this class itself, not those of its bases. */
export function marksOf(cls: object): Marks | undefined {
  const own = ownValue(cls, MARKS) as Marks | undefined;
  if (own !== undefined) return own;
  const key = (Symbol as { metadata?: symbol }).metadata;
  return key && marksIn(ownValue(cls, key));
}

/** A class that a decorator returned has the marks of the one that it replaces, and those of its own members. */
function marksIn(metadata: unknown): Marks | undefined {
  if (!metadata) return undefined;
  const marks = ownValue(metadata, MARKS) as Marks | undefined;
  const displaced = marksIn(ownValue(metadata, DISPLACED));
  if (!marks || !displaced) return marks ?? displaced;
  return {
    ...displaced,
    ...marks,
    properties: [...marks.properties, ...displaced.properties],
    methods: [...(marks.methods ?? []), ...(displaced.methods ?? [])],
  };
}
