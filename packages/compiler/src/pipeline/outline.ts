/** What a file shows of itself to other files. The cache and `tenon build --watch` both decide by this what is stale. */
import ts from 'typescript';

/** Whether a file can change types in files that do not import it. */
export function isAmbientFile(source: ts.SourceFile): boolean {
  if (source.fileName.endsWith('.json')) return false;
  if (!ts.isExternalModule(source) || source.libReferenceDirectives.length > 0) return true;
  return source.statements.some(declaresOutsideItsFile);
}

/** `export as namespace Name`, `declare module 'name'` or `declare global`. */
function declaresOutsideItsFile(statement: ts.Statement): boolean {
  if (ts.isNamespaceExportDeclaration(statement)) return true;
  if (!ts.isModuleDeclaration(statement)) return false;
  return ts.isStringLiteral(statement.name) || (statement.flags & ts.NodeFlags.GlobalAugmentation) !== 0;
}

/** Where a node stands: in no function's body, in one that a return type is inferred from, or in one that is left out. */
type Region = 'top' | 'inferred' | 'hidden';

/** A file's text without the bodies that no other file can learn a type from. */
export function outlineOf(source: ts.SourceFile): string {
  if (!/\.[cm]?tsx?$/.test(source.fileName)) return source.text;
  let outline = '';
  let from = 0;
  const hiddenNames: string[] = [];
  const visibleNames = new Set<string>();
  const visit = (node: ts.Node, region: Region): void => {
    const name = declaredName(node);
    if (name && region === 'hidden') hiddenNames.push(name);
    if (name && region === 'inferred') visibleNames.add(name);
    const fn = ts.isFunctionLike(node) ? (node as ts.FunctionLikeDeclaration) : undefined;
    ts.forEachChild(node, (child) => {
      if (child !== fn?.body || region === 'hidden') return visit(child, region);
      if (!fn.type && !ts.isSetAccessor(fn)) return visit(child, 'inferred');
      outline += source.text.slice(from, child.pos);
      from = child.end;
      visit(child, 'hidden');
    });
  };
  visit(source, 'top');
  // Local declarations of one name are numbered through the file, and the number is part of their ids.
  return outline + source.text.slice(from) + hiddenNames.filter((name) => visibleNames.has(name)).join();
}

function declaredName(node: ts.Node): string | undefined {
  if (ts.isExpression(node) && !ts.isClassExpression(node)) return undefined;
  const { name } = node as ts.NamedDeclaration;
  return name && ts.isIdentifier(name) ? name.text : undefined;
}
