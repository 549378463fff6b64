import type { Discovery } from './discovery';
import type { CallFact, ClassFact, TypeFact } from './metadata';

/** Something that has to be written into a file. `at` is an offset into its text. */
export type Site = { readonly node: NodePlace; readonly at: number } & (
  | /** At the start of a class's body. */ { readonly kind: 'class'; readonly data: ClassFact }
    /** After a class's last decorator. A decorator can seal or replace the class before its static blocks run. */
  | { readonly kind: 'decorated-class'; readonly data: ClassFact }
  /** At the start of the arguments of a `@tenonKey` call. */
  | { readonly kind: 'key'; readonly key: TypeFact; readonly alone: boolean }
  /** At the end of the arguments of a `@tenonCall` call. */
  | { readonly kind: 'call'; readonly data: CallFact; readonly alone: boolean; readonly discovers: boolean }
  /** In place of an argument such as `SqlRepository<User>`, which would erase to the bare class. */
  | (Argument & { readonly kind: 'instantiation'; readonly key: TypeFact })
  /** Around an argument that is an uncompiled class, whose member name is empty, or a namespace with such classes. */
  | (Argument & { readonly kind: 'foreign'; readonly classes: readonly (readonly [member: string, ClassFact])[] })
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
