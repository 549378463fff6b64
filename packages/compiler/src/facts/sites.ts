import type { CallFact, ClassFact, TypeFact } from './metadata';

/** A place in a file where something has to be written. Positions are offsets into its text. */
export type Site =
  /** The start of a class's body. */
  | { readonly kind: 'class'; readonly at: number; readonly data: ClassFact }
  /** The start of the arguments of a `@tenonKey` call. */
  | { readonly kind: 'key'; readonly at: number; readonly key: TypeFact; readonly alone: boolean }
  /** The end of the arguments of a `@tenonCall` call. */
  | { readonly kind: 'call'; readonly at: number; readonly data: CallFact; readonly alone: boolean }
  /** An argument such as `SqlRepository<User>`, which would erase to the bare class. */
  | (Argument & { readonly kind: 'instantiation'; readonly key: TypeFact })
  /** An argument that is a class which was not compiled. */
  | (Argument & { readonly kind: 'foreign-class'; readonly data: ClassFact })
  /** An argument that is a namespace with such classes. */
  | (Argument & { readonly kind: 'foreign-namespace'; readonly classes: readonly (readonly [string, ClassFact])[] })
  /** An imported or exported name that is only a type, which a tool that sees one file cannot know. */
  | { readonly kind: 'type-only'; readonly at: number };

export interface Argument {
  readonly at: number;
  readonly end: number;
  /** It is the `A` of `{ A }`. */
  readonly shorthand: boolean;
}

export interface FileFacts {
  /** An inner site comes before the one that holds it. */
  readonly sites: readonly Site[];
  /** The end of the last statement, where hoisted functions go. */
  readonly end: number;
  /** The file has its own `Object`, `Symbol` or the like. */
  readonly shadowsGlobals: boolean;
  readonly hasDecorators: boolean;
}
