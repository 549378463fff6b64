import type { LocationFact } from './metadata';

/** What a search looked at. Its result holds for as long as none of this changes. */
export interface Searched {
  /** A source file or a `package.json` that comes or goes in one of these, at any depth, can change the result. */
  readonly folders: readonly string[];
  /** Every file whose text was read, whether or not it had a marked class. */
  readonly files: readonly string[];
}

/**
 * How an import names a source file. A tool that follows imports finds `source`, the file's own name, however it is
 * set up. One that compiles file by file needs `output`, the name of what it writes, or `bare`, with no extension.
 */
export type ImportStyle = 'source' | 'output' | 'bare';

export interface FoundClass {
  /** Absent for a class of the calling file. */
  readonly file?: string;
  /** The name that it is exported by, which is `=` for `export =`. In the calling file, its own name. */
  readonly name: string;
}

/** A call of `discover()` with paths, or with no argument. */
export interface DiscoverCall {
  readonly node: { readonly pos: number; readonly end: number };
  /** The start of its arguments. */
  readonly at: number;
  readonly paths: readonly string[];
  readonly classes: readonly FoundClass[];
}

/** Something that keeps a search from being turned into imports. The file of its location is absolute. */
export interface Problem {
  readonly message: string;
  readonly fix: string;
  readonly location: LocationFact;
}

/** What the calls of `discover()` in one file find. */
export interface Discovery {
  readonly calls: readonly DiscoverCall[];
  /** The files to import, in the order of their paths. */
  readonly imports: readonly string[];
  /** The start of the statement that the imports go before. */
  readonly importsAt: number;
  /** The file imports with `import x = require(…)` alone, so it may be one that cannot have an `import` declaration. */
  readonly requires: boolean;
  /** That of the file's own relative imports. */
  readonly style: ImportStyle;
  readonly problems: readonly Problem[];
  readonly searched: Searched;
}
