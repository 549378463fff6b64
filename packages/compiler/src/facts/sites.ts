import type { Discovery } from './discovery';
import type { CallFact, ClassFact, NoteFact, TypeFact } from './metadata';

/** Something that has to be written into a file. `at` is an offset into its text. */
export type Site = { readonly node: NodePlace; readonly at: number } & (
  | /** At the start of a class's body. */ { readonly kind: 'class'; readonly data: ClassFact }
    /** Around a decorator of a class, which may return another class in its place. */
  | { readonly kind: 'decorator' }
  /** At the start of the arguments of a `@tenonKey` call. If `packed`, the key is written as its id. */
  | { readonly kind: 'key'; readonly key: TypeFact; readonly alone: boolean; readonly packed: boolean }
  /** At the end of the arguments of a `@tenonCall` call. */
  | {
      readonly kind: 'call';
      readonly data: CallFact;
      readonly alone: boolean;
      readonly discovers: boolean;
      /** The record is written as a string, which says whether the key is one too. */
      readonly packed?: 'plain' | 'keyed';
    }
  /** In place of an argument such as `SqlRepository<User>`, which would erase to the bare class. */
  | (Argument & { readonly kind: 'instantiation'; readonly key: TypeFact })
  /** Around an argument that is a class, or a namespace, in which case each note names a member. */
  | (Argument & { readonly kind: 'noted'; readonly notes: readonly (NoteFact & { readonly member?: string })[] })
  /** Before an imported or exported name that is only a type, which a tool that sees one file cannot know. */
  | { readonly kind: 'type-only' }
);

/** Tells a syntax node from all others in its file. */
export interface NodePlace {
  readonly kind: number;
  readonly pos: number;
  readonly end: number;
}

interface Argument {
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
  /** What its calls of `discover()` find. */
  readonly discovery?: Discovery;
}
