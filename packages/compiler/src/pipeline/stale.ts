/** Which files an edit can give other errors or other metadata. */
import type ts from 'typescript';
import type { Reader } from '../read/reader';
import { Imports } from './imports';
import { isAmbientFile, outlineOf } from './outline';

/** Undefined if that may be any file. */
export function staleFiles(before: Reader, after: Reader): Set<string> | undefined {
  const sources = after.program.getSourceFiles();
  const old = new Map(before.program.getSourceFiles().map((source) => [source.fileName, source]));
  if (old.size !== sources.length || sources.some(({ fileName }) => !old.has(fileName))) return undefined;
  const wasAmbient = (file: string): boolean => isAmbientFile(old.get(file)!);
  const changed = sources.filter(({ fileName, text }) => old.get(fileName)!.text !== text);
  const reshaped = changed.filter((source) => outlineOf(source) !== outlineOf(old.get(source.fileName)!));
  if (reshaped.some((source) => isAmbientFile(source) || wasAmbient(source.fileName))) return undefined;
  // What a package exports is part of the ids of its types.
  if (after.publicNames.differFrom(before.publicNames)) return undefined;

  const names = (files: readonly ts.SourceFile[]): string[] => files.map(({ fileName }) => fileName);
  const reached = reshaped.length > 0 ? [...new Imports(after.program).withImporters(names(reshaped))] : [];
  // An ambient file passes the change on to every file, as when `declare global` names a type from the edited one.
  return reached.some(wasAmbient) ? undefined : new Set([...names(changed), ...reached]);
}
