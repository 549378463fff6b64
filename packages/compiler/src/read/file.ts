import ts from 'typescript';
import type { FileFacts, Site } from '../facts/sites';
import { callSites } from './calls';
import { classFact } from './classes';
import type { Reader } from './reader';
import { symbolAt } from './syntax';
import { isErased } from './values';

/** The globals that emitted code uses. */
const GLOBALS = new Set(['Object', 'Symbol', 'WeakMap', 'BigInt']);

/** Finds all that has to be written into a file. */
export function readFile(reader: Reader, file: ts.SourceFile): FileFacts {
  const sites: Site[] = [];
  let hasDecorators = false;
  let shadowsGlobals = false;
  const visit = (node: ts.Node): void => {
    if (isErased(node) && !ts.isImportDeclaration(node)) return;
    shadowsGlobals ||= declaresGlobal(node);
    ts.forEachChild(node, visit);
    if (ts.isClassLike(node)) sites.push(classSite(reader, node));
    else if (ts.isCallExpression(node) || ts.isNewExpression(node)) sites.push(...callSites(reader, node));
    else if (ts.isDecorator(node) || node.kind === ts.SyntaxKind.AccessorKeyword) hasDecorators = true;
  };
  visit(file);
  return { sites, end: file.statements.at(-1)?.end ?? 0, shadowsGlobals, hasDecorators };
}

function classSite(reader: Reader, node: ts.ClassLikeDeclaration): Site {
  const data = classFact({ reader, at: node }, node);
  const last = ts.getDecorators(node)?.at(-1);
  // TypeScript can compile `this` to `undefined` in the static blocks of a class whose parameters are decorated.
  const parameters = node.members.filter(ts.isConstructorDeclaration).flatMap((each) => each.parameters);
  const decorated = last ?? (ts.isClassDeclaration(node) && parameters.some((each) => ts.getDecorators(each)));
  return decorated
    ? { kind: 'decorated-class', node, at: last?.end ?? node.getStart(), data }
    : { kind: 'class', node, at: node.members.pos, data };
}

function declaresGlobal(node: ts.Node): boolean {
  if (!ts.isIdentifier(node) || !GLOBALS.has(node.text)) return false;
  return (node.parent as ts.NamedDeclaration).name === node && !ts.isPropertyAccessExpression(node.parent);
}

/**
 * The names in imports and exports that are only types. `tsc` drops them, but a tool that sees one file at a time
 * keeps `export { Clock } from './clock'`, which then fails to load.
 */
export function readTypeOnlyNames({ checker, program }: Reader, file: ts.SourceFile): Site[] {
  const options = program.getCompilerOptions();
  if (options.isolatedModules || options.verbatimModuleSyntax) return [];
  const specifiers = file.statements.flatMap((statement): readonly (ts.ImportSpecifier | ts.ExportSpecifier)[] => {
    const list = ts.isImportDeclaration(statement)
      ? statement.importClause?.namedBindings
      : ts.isExportDeclaration(statement)
        ? statement.exportClause
        : undefined;
    return list && 'elements' in list ? list.elements : [];
  });
  return specifiers
    .filter((specifier) => {
      const symbol = !ts.isTypeOnlyImportOrExportDeclaration(specifier) && symbolAt(checker, specifier.name);
      return symbol && !(symbol.flags & ts.SymbolFlags.Value);
    })
    .map((specifier) => ({ kind: 'type-only', node: specifier, at: specifier.getStart(file) }));
}
