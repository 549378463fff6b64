/** Which files an edit can give other errors or other metadata. */
import ts from 'typescript';
import type { Reader } from '../read/reader';
import { affectsAll, Imports } from './imports';

/** Undefined if that may be any file. */
export function staleFiles(before: Reader, after: Reader): Set<string> | undefined {
  const sources = after.program.getSourceFiles();
  const old = new Map(before.program.getSourceFiles().map((source) => [source.fileName, source]));
  if (old.size !== sources.length || sources.some(({ fileName }) => !old.has(fileName))) return undefined;
  const changed = sources.filter(({ fileName, text }) => old.get(fileName)!.text !== text);
  const reshaped = changed.filter((source) => outlineOf(source) !== outlineOf(old.get(source.fileName)!));
  if (reshaped.some(({ fileName, text }) => affectsAll(text) || affectsAll(old.get(fileName)!.text))) return undefined;
  // What a package exports is part of the ids of its types.
  if (after.publicNames.differFrom(before.publicNames)) return undefined;

  const names = (files: readonly ts.SourceFile[]): string[] => files.map(({ fileName }) => fileName);
  const reached = reshaped.length > 0 ? [...new Imports(after.program).into(names(reshaped))] : [];
  // As a `declare global` block does that names a type from the edited file.
  const isGlobal = (file: string): boolean => affectsAll(old.get(file)!.text);
  return reached.some(isGlobal) ? undefined : new Set([...names(changed), ...reached]);
}

/** A file's text without the bodies that no other file can learn a type from. */
export function outlineOf(source: ts.SourceFile): string {
  if (!/\.[cm]?tsx?$/.test(source.fileName)) return source.text;
  let outline = '';
  let from = 0;
  const [inside, outside]: string[][] = [[], []];
  const visit = (node: ts.Node, place: 'top' | 'inferred' | 'hidden'): void => {
    const name = ts.isExpression(node) && !ts.isClassExpression(node) ? undefined : (node as ts.NamedDeclaration).name;
    if (name && ts.isIdentifier(name) && place !== 'top') (place === 'hidden' ? inside : outside).push(name.text);
    const { body, type } = ts.isFunctionLike(node)
      ? (node as ts.FunctionLikeDeclaration)
      : ({} as Partial<ts.FunctionLikeDeclaration>);
    ts.forEachChild(node, (child) => {
      if (child !== body || place === 'hidden') return visit(child, place);
      if (!type && !ts.isSetAccessor(node)) return visit(child, 'inferred');
      outline += source.text.slice(from, child.pos);
      from = child.end;
      visit(child, 'hidden');
    });
  };
  visit(source, 'top');
  // Local declarations of one name are numbered through the file, and the number is part of their ids.
  const visible = new Set(outside);
  return outline + source.text.slice(from) + inside.filter((name) => visible.has(name)).join();
}
