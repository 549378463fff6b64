/** Reads from a program which files bring in which, for the graph of imports that `CachedProject` keeps. */
import ts from 'typescript';
import { digest } from '../cache/digest';
import type { FileNode } from '../cache/graph';
import { memo } from '../facts/memo';
import { isDefaultLibrary } from './imports';
import { isAmbientFile, outlineOf } from './outline';

/** Why a program has a file, as `tsc --explainFiles` tells. TypeScript's declarations leave it out. */
interface Reason {
  /** 0 is a root. */
  readonly kind: number;
  /** The file that imports or references it, and which of its imports does. */
  readonly file?: ts.Path;
  readonly index?: number;
}

export interface Edges {
  /** For each file, what it brings in, in the order of its text. */
  readonly imports: ReadonlyMap<string, readonly string[]>;
  /** What the options alone bring in. */
  readonly implicit: readonly string[];
}

/** TypeScript's own libraries are left out, since they change only with its version. */
export function edgesOf(program: ts.Program): Edges {
  const explained = (program as unknown as { getFileIncludeReasons(): Map<ts.Path, Reason[]> }).getFileIncludeReasons();
  const all = [...explained].flatMap(([path, reasons]) => {
    const target = program.getSourceFileByPath(path)?.fileName;
    return target && !isDefaultLibrary(target) ? reasons.map((reason) => ({ ...reason, target })) : [];
  });
  const imports = new Map<string, string[]>();
  const implicit: string[] = [];
  for (const { kind, file, target } of all.sort((a, b) => b.kind - a.kind || (a.index ?? 0) - (b.index ?? 0))) {
    if (file) memo(imports, program.getSourceFileByPath(file)!.fileName, () => []).push(target);
    else if (kind !== 0) implicit.push(target);
  }
  return { imports, implicit };
}

export function nodeOf(source: ts.SourceFile, imports: readonly string[] = []): FileNode {
  return {
    file: source.fileName,
    digest: digest(source.text),
    shape: digest(`${source.impliedNodeFormat} ${source.isDeclarationFile ? source.text : outlineOf(source)}`),
    imports: [...new Set(imports)],
    ambient: isAmbientFile(source),
  };
}
