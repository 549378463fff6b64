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
    if (ts.isClassLike(node)) sites.push(...classSites(reader, node));
    else if (ts.isCallExpression(node) || ts.isNewExpression(node)) sites.push(...callSites(reader, node));
    else if (ts.isDecorator(node) || node.kind === ts.SyntaxKind.AccessorKeyword) hasDecorators = true;
  };
  visit(file);
  return { sites, end: file.statements.at(-1)?.end ?? 0, shadowsGlobals, hasDecorators };
}

function classSites(reader: Reader, node: ts.ClassLikeDeclaration): Site[] {
  const replacing = (ts.getDecorators(node) ?? []).filter((decorator) => !isTenons(reader, decorator));
  return [
    ...replacing.map((decorator): Site => ({ kind: 'decorator', node: decorator, at: decorator.getStart() })),
    { kind: 'class', node, at: node.members.pos, data: classFact({ reader, at: node }, node) },
  ];
}

/** Tenon's own decorators never replace a class. */
function isTenons({ checker, identities }: Reader, { expression }: ts.Decorator): boolean {
  const declaration = ts.isCallExpression(expression) && symbolAt(checker, expression.expression)?.valueDeclaration;
  return declaration ? identities.packageOf(declaration).startsWith('@tenon/') : false;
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
