/** Whether a call may never run, or is expected to fail. One whose key has no binding may then be right all the same. */
import ts from 'typescript';

const SHORT_CIRCUITS = new Set(['&&', '||', '??', '&&=', '||=', '??=']);

/** The guard around a call, in the words of a message. */
export function guardOf(call: ts.Node): 'a condition' | 'a try' | undefined {
  for (let node = call; !ts.isSourceFile(node); node = node.parent) {
    const { parent } = node;
    if (ts.isTryStatement(parent) && parent.catchClause && node !== parent.finallyBlock) return 'a try';
    if (isBranch(node, parent) || followsEarlyExit(node, parent)) return 'a condition';
  }
  return undefined;
}

function isBranch(node: ts.Node, parent: ts.Node): boolean {
  if (ts.isIfStatement(parent)) return node !== parent.expression;
  if (ts.isConditionalExpression(parent)) return node !== parent.condition;
  if (ts.isBinaryExpression(parent)) return node === parent.right && SHORT_CIRCUITS.has(parent.operatorToken.getText());
  return ts.isCaseOrDefaultClause(parent);
}

/** As after `if (!container.has(key)) return;`. */
function followsEarlyExit(node: ts.Node, parent: ts.Node): boolean {
  if (!ts.isBlock(parent)) return false;
  return parent.statements.some((each) => each.end <= node.pos && ts.isIfStatement(each) && exits(each));
}

function exits(node: ts.Node): boolean {
  if (ts.isReturnStatement(node) || ts.isThrowStatement(node) || ts.isBreakOrContinueStatement(node)) return true;
  return !ts.isFunctionLike(node) && (ts.forEachChild(node, exits) ?? false);
}
