import type ts from 'typescript';

/**
 * The project that a search runs in. A search reads syntax and never asks the checker, so the files that it looks at
 * need not be in a program, and one that has no decorator is not even parsed.
 */
export interface Workspace {
  readonly options: ts.CompilerOptions;
  /** The project's source files in a folder and below. */
  filesIn(folder: string): readonly string[];
  isFolder(path: string): boolean;
  textOf(file: string): string | undefined;
  /** The nodes may have no `parent`. */
  parse(file: string): ts.SourceFile | undefined;
  resolve(specifier: string, from: string): string | undefined;
  /** The folder of the package that a file belongs to. */
  packageOf(file: string): string;
  /** A path as messages show it. */
  show(path: string): string;
}
