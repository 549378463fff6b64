/** Why a call that cannot be answered may be right all the same. */
import ts from 'typescript';
import type { Reader } from '../reader';
import { followImports, symbolAt, unwrap } from '../syntax';
import { calleeExpression, calleeOf, receiverOf } from './callees';

const MAX_DEPTH = 12;
const SHORT_CIRCUITS = new Set(['&&', '||', '??', '&&=', '||=', '??=']);

/** What a call stands behind, if it may never run or its error may be expected. */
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

/** Follows a value back to the default export of the composition root. */
export class Origins {
  private readonly exported: ts.Symbol | undefined;

  constructor(
    private readonly reader: Reader,
    root: ts.SourceFile,
  ) {
    const { checker } = reader;
    const module = checker.getSymbolAtLocation(root);
    const symbol = module && checker.tryGetMemberInModuleExports('default', module);
    this.exported = symbol && followImports(checker, symbol);
  }

  /** Whether an expression is sure to be the root's container, a scope of it, or the app of the root's module. */
  isRoot(expression: ts.Expression, depth = 0): boolean {
    const node = unwrap(expression);
    if (depth > MAX_DEPTH) return false;
    if (ts.isAwaitExpression(node)) return this.isRoot(node.expression, depth + 1);
    if (ts.isCallExpression(node)) return this.givesRoot(node, depth + 1);
    const isName = ts.isIdentifier(node) || ts.isPropertyAccessExpression(node);
    const symbol = isName ? symbolAt(this.reader.checker, node) : undefined;
    return symbol !== undefined && (symbol === this.exported || this.holdsRoot(symbol.valueDeclaration, depth));
  }

  private holdsRoot(declaration: ts.Declaration | undefined, depth: number): boolean {
    if (declaration && ts.isVariableDeclaration(declaration)) {
      const isFixed = ts.getCombinedNodeFlags(declaration) & (ts.NodeFlags.Const | ts.NodeFlags.Using);
      return Boolean(isFixed && declaration.initializer && this.isRoot(declaration.initializer, depth + 1));
    }
    // The scope of `root.runInScope((scope) => …)`.
    const call = declaration && ts.isParameter(declaration) ? declaration.parent.parent : undefined;
    if (!call || !ts.isCallExpression(call) || calleeOf(this.reader, call)?.name !== 'runInScope') return false;
    return this.hasRootReceiver(call, depth + 1);
  }

  hasRootReceiver(call: ts.CallExpression, depth = 0): boolean {
    const receiver = receiverOf(call);
    return receiver !== undefined && this.isRoot(receiver, depth);
  }

  private givesRoot(call: ts.CallExpression, depth: number): boolean {
    const callee = calleeOf(this.reader, call);
    if (callee?.home === undefined) return this.isRoot(calleeExpression(call), depth);
    if (callee.name === 'createApp') return call.arguments.length > 0 && this.isRoot(call.arguments[0], depth);
    return callee.name === 'createScope' && this.hasRootReceiver(call, depth);
  }
}
