/** Moves `jest.mock()` above the imports, as babel-jest and ts-jest do. */
import ts from 'typescript';

const HOISTED = new Set(['mock', 'unmock', 'deepUnmock', 'enableAutomock', 'disableAutomock']);

/** Runs on CommonJS output, in which imports are plain statements. */
export const hoistMocks: ts.TransformerFactory<ts.SourceFile> =
  ({ factory }) =>
  (file) => {
    const rank = (statement: ts.Statement): number => {
      const original = ts.getOriginalNode(statement);
      if (ts.isExpressionStatement(statement) && ts.isStringLiteral(statement.expression)) return 0;
      if (ts.isImportDeclaration(original) && (original.moduleSpecifier as ts.StringLiteral).text === '@jest/globals')
        return 1;
      return ts.isExpressionStatement(original) && isMock(original.expression) ? 2 : 3;
    };
    return factory.updateSourceFile(
      file,
      file.statements.toSorted((a, b) => rank(a) - rank(b)),
    );
  };

function isMock(node: ts.Expression): boolean {
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return false;
  const { expression: receiver, name } = node.expression;
  return HOISTED.has(name.text) && ((ts.isIdentifier(receiver) && receiver.text === 'jest') || isMock(receiver));
}
