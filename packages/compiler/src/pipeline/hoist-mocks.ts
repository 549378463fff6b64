/** Moves `jest.mock()` to the top of its block, and so above the imports, as babel-jest and ts-jest do. */
import ts from 'typescript';

const HOISTED = new Set(['mock', 'unmock', 'deepUnmock', 'enableAutomock', 'disableAutomock']);

/** The order of the statements in a block that has a mock. */
const ORDER = { directive: 0, importOfJest: 1, mock: 2, other: 3 };

/** Runs on JavaScript output. In CommonJS, imports are by then plain statements. */
export const hoistMocks: ts.TransformerFactory<ts.SourceFile> = (context) => (file) => {
  const { factory } = context;
  const names = namesOfJest(ts.getOriginalNode(file, ts.isSourceFile));
  const isMock = (node: ts.Expression): boolean => {
    if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return false;
    const { expression: receiver, name } = node.expression;
    return HOISTED.has(name.text) && (names.has(dottedName(receiver)) || isMock(receiver));
  };
  const rank = (statement: ts.Statement): number => {
    const original = ts.getOriginalNode(statement);
    if (ts.isExpressionStatement(statement) && ts.isStringLiteral(statement.expression)) return ORDER.directive;
    if (importsGlobals(original)) return ORDER.importOfJest;
    return ts.isExpressionStatement(original) && isMock(original.expression) ? ORDER.mock : ORDER.other;
  };
  const hoisted = (statements: readonly ts.Statement[]): readonly ts.Statement[] =>
    statements.some((each) => rank(each) === ORDER.mock)
      ? statements.toSorted((a, b) => rank(a) - rank(b))
      : statements;
  const visit = (node: ts.Node): ts.Node => {
    const visited = ts.visitEachChild(node, visit, context);
    return ts.isBlock(visited) ? factory.updateBlock(visited, hoisted(visited.statements)) : visited;
  };
  if (!file.text.includes('jest')) return file;
  const visited = ts.visitEachChild(file, visit, context);
  return factory.updateSourceFile(visited, hoisted(visited.statements));
};

function importsGlobals(node: ts.Node): node is ts.ImportDeclaration {
  return ts.isImportDeclaration(node) && (node.moduleSpecifier as ts.StringLiteral).text === '@jest/globals';
}

/** How a file spells the `jest` object, which it can import under another name or through a namespace. */
function namesOfJest(file: ts.SourceFile): Set<string> {
  const imported = file.statements.filter(importsGlobals).flatMap(({ importClause }) => {
    const bindings = importClause?.namedBindings;
    if (!bindings) return [];
    if (ts.isNamespaceImport(bindings)) return [`${bindings.name.text}.jest`];
    return bindings.elements.filter((each) => each.propertyName?.text === 'jest').map(({ name }) => name.text);
  });
  return new Set(['jest', ...imported]);
}

function dottedName(node: ts.Expression): string {
  if (ts.isPropertyAccessExpression(node)) return `${dottedName(node.expression)}.${node.name.text}`;
  return ts.isIdentifier(node) ? node.text : '';
}
