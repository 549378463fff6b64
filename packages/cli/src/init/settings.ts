// Finds the objects in a configuration file that hold its settings, as far as that can be told without running it.
import type { Expression, Node, ObjectLiteralElementLike, ObjectLiteralExpression } from 'typescript';
import { ts } from '../typescript';
import type { Source } from './source';

/** A file cannot be edited safely. The message says why, as a clause. */
export class Unsafe extends Error {}

/** Looks through parentheses, type assertions and constants whose name is declared only once. */
export function valueOf(source: Source, node: Expression, seen = new Set<Node>()): Expression {
  if (seen.has(node)) return node;
  seen.add(node);
  if (ts.isParenthesizedExpression(node) || ts.isAssertionExpression(node) || ts.isSatisfiesExpression(node)) {
    return valueOf(source, node.expression, seen);
  }
  if (!ts.isIdentifier(node)) return node;
  const uses = source.find(ts.isIdentifier).filter(({ text }) => text === node.text);
  const declarations = uses.flatMap((use) =>
    ts.isVariableDeclaration(use.parent) && use.parent.name === use ? [use.parent] : [],
  );
  const [declaration] = declarations;
  const constant = declarations.length === 1 && declaration.parent.flags & ts.NodeFlags.Const;
  return constant && declaration.initializer ? valueOf(source, declaration.initializer, seen) : node;
}

function resultsOf(body: Node): Expression[] {
  if (ts.isReturnStatement(body)) return body.expression ? [body.expression] : [];
  const results: Expression[] = [];
  body.forEachChild((child) => {
    if (!ts.isFunctionLike(child)) results.push(...resultsOf(child));
  });
  return results;
}

/** Every object that an expression can stand for: it may be a list of them, a choice, or a function that makes one. */
export function objectsOf(source: Source, expression: Node): ObjectLiteralExpression[] {
  const node = ts.isExpression(expression) ? valueOf(source, expression) : expression;
  if (ts.isObjectLiteralExpression(node)) return [node];
  let parts: readonly Node[] = [];
  if (ts.isArrayLiteralExpression(node)) parts = node.elements;
  if (ts.isConditionalExpression(node)) parts = [node.whenTrue, node.whenFalse];
  if (ts.isCallExpression(node) && /^(\w+\.)?define(Config|Project)$/.test(node.expression.getText())) {
    parts = node.arguments;
  }
  if ((ts.isArrowFunction(node) || ts.isFunctionExpression(node) || ts.isFunctionDeclaration(node)) && node.body) {
    parts = ts.isBlock(node.body) ? resultsOf(node.body) : [node.body];
  }
  if (parts.length === 0) throw new Unsafe('its settings are computed');
  return [...new Set(parts.flatMap((part) => objectsOf(source, part)))];
}

/** The settings that a file exports, or that a JSON file holds. */
export function exportedSettings(source: Source): ObjectLiteralExpression[] {
  const exported = source.tree.statements.flatMap((statement): Node[] => {
    if (ts.isExportAssignment(statement)) return [statement.expression];
    if (ts.isFunctionDeclaration(statement)) {
      return ts.getCombinedModifierFlags(statement) & ts.ModifierFlags.Default ? [statement] : [];
    }
    if (!ts.isExpressionStatement(statement)) return [];
    const { expression } = statement;
    if (source.isJson) return [expression];
    return ts.isBinaryExpression(expression) && expression.left.getText() === 'module.exports'
      ? [expression.right]
      : [];
  });
  if (exported.length !== 1) throw new Unsafe('it has no default export');
  return objectsOf(source, exported[0]);
}

export const nameOf = ({ name }: ObjectLiteralElementLike): string | undefined =>
  name && (ts.isIdentifier(name) || ts.isStringLiteral(name)) ? name.text : undefined;

/** The value of a setting, if the object has it. One that a spread may bring or replace cannot be known. */
export function settingOf(source: Source, object: ObjectLiteralExpression, name: string): Expression | undefined {
  const last = object.properties.findLast((property) => nameOf(property) === name || ts.isSpreadAssignment(property));
  const assigned = source
    .find(ts.isBinaryExpression)
    .some(({ left, operatorToken }) => operatorToken.getText() === '=' && left.getText().endsWith(`.${name}`));
  if (assigned) throw new Unsafe(`it assigns to ${name}`);
  if (!last) return undefined;
  if (ts.isPropertyAssignment(last)) return valueOf(source, last.initializer);
  if (ts.isShorthandPropertyAssignment(last)) return valueOf(source, last.name);
  throw new Unsafe(`its ${name} may come from ${last.getText().split('\n')[0]}`);
}
