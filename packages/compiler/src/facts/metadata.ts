/**
 * What the compiler learns from a file, as plain data. The records mirror those that @tenon/core reads, which
 * docs/metadata.md describes. Only `ref` and `wire` differ: they are functions there, and say how to write one here.
 */

export const METADATA_VERSION = 1;

export interface LocationFact {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** An expression that the file can evaluate without a new import. */
export interface RefFact {
  /** A name or `this`, and then members. */
  readonly path: readonly string[];
  /** It is in scope only near the place that it was read for, and not at the top of the file. */
  readonly local?: boolean;
  /** It is a class that was not compiled. */
  readonly described?: ClassFact;
}

export interface TypeFact {
  readonly id: string;
  readonly name?: string;
  readonly args?: readonly TypeFact[];
  readonly defaults?: number;
  readonly value?: string | number | boolean | bigint;
  readonly class?: true;
  readonly ref?: RefFact;
  readonly supers?: readonly TypeFact[];
  readonly members?: readonly MemberFact[];
  readonly scopeValue?: true;
  readonly marked?: true;
}

export type MemberFact = readonly [name: string, kind: 'string' | 'number' | 'boolean' | 'function' | 'other'];

export interface TypeParameterFact {
  readonly name: string;
  readonly constraint?: TypeFact;
  readonly default?: TypeFact;
}

export interface ParameterFact {
  readonly name?: string;
  readonly type: TypeFact;
  readonly optional?: true;
  readonly rest?: true;
  readonly fields?: readonly FieldFact[];
}

export interface FieldFact {
  readonly name: string;
  readonly type: TypeFact;
  readonly optional?: true;
}

export interface PropertyFact {
  readonly name: string;
  readonly computed?: true;
  readonly ref?: RefFact;
  readonly type: TypeFact;
  readonly file?: string;
  readonly line: number;
  readonly access?: 'protected' | 'private';
  readonly static?: true;
  readonly readonly?: true;
  readonly getterOnly?: true;
  readonly optional?: true;
}

export interface ClassFact extends LocationFact {
  readonly $tenon: number;
  readonly id: string;
  readonly name?: string;
  readonly abstract?: true;
  readonly typeParameters?: readonly TypeParameterFact[];
  readonly baseArgs?: readonly TypeFact[];
  readonly base?: ClassFact;
  readonly supers?: readonly TypeFact[];
  readonly members?: readonly MemberFact[];
  readonly parameters?: readonly ParameterFact[];
  readonly access?: 'protected' | 'private';
  readonly overloaded?: true;
  readonly properties?: readonly PropertyFact[];
  readonly inherited?: readonly PropertyFact[];
  readonly mixedIn?: readonly { readonly data: ClassFact; readonly ref?: RefFact }[];
  readonly redeclared?: readonly string[];
  readonly disposable?: true;
  /** How many arguments the constructor that runs takes. */
  readonly wire?: number;
}

export interface CallFact extends LocationFact {
  readonly $tenon: number;
  readonly call: true;
  readonly id?: string;
  readonly parameters?: readonly ParameterFact[];
  readonly typeParameters?: readonly TypeParameterFact[];
  readonly returns?: TypeFact;
  readonly async?: true;
  readonly constructs?: { readonly ref: RefFact };
  readonly instance?: Pick<ClassFact, 'inherited' | 'mixedIn'>;
}

/** A flag is either `true` or left out. */
export function flag(condition: unknown): true | undefined {
  return condition ? true : undefined;
}

/** An empty list is left out. */
export function some<T>(list: readonly T[] | undefined): readonly T[] | undefined {
  return list?.length ? list : undefined;
}
