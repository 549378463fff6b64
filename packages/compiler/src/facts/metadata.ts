/** What the compiler learns from a file, as plain data. */
import type * as format from './format';

/** A record of the format as the compiler has it: where that has a function, this says how to write one. */
type Fact<Data> = {
  readonly [Field in keyof Data]: Field extends keyof Unwritten ? Unwritten[Field] : Fact<Data[Field]>;
};

interface Unwritten {
  readonly ref: RefFact;
  /** How many arguments the constructor that runs takes. */
  readonly wire: number;
  readonly value: string | number | boolean | bigint;
}

/** An expression that the file can evaluate without a new import. */
export interface RefFact {
  /** A name or `this`, and then members. */
  readonly path: readonly string[];
  /** It is in scope only near the place that it was read for, and not at the top of the file. */
  readonly local?: boolean;
  /** What the core has to be told of the class that it gives. */
  readonly note?: NoteFact;
}

/** What a file tells the core of a class that it passes on. `Note` says what the kinds mean. */
export type NoteFact =
  | { readonly kind: 'described'; readonly id: string; readonly data: ClassFact }
  | { readonly kind: 'imported' | 'held'; readonly id: string; readonly data: Fact<format.NoteData> };

export type LocationFact = format.SourceLocation;
export type MemberFact = format.MemberData;
export type TypeFact = Fact<format.TypeData>;
export type TypeParameterFact = Fact<format.TypeParameterData>;
export type ParameterFact = Fact<format.ParameterData>;
export type FieldFact = Fact<format.FieldData>;
export type PropertyFact = Fact<format.PropertyData>;
export type ClassFact = Fact<format.ClassData>;
export type CallFact = Fact<format.CallData>;

/** A flag is either `true` or left out. */
export function flag(condition: unknown): true | undefined {
  return condition ? true : undefined;
}

/** An empty list is left out. */
export function some<T>(list: readonly T[] | undefined): readonly T[] | undefined {
  return list?.length ? list : undefined;
}
