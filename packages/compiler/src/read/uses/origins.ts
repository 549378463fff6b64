import ts from 'typescript';
import type { Reader } from '../reader';
import { followImports, symbolAt, unwrap } from '../syntax';
import { calleeExpression, calleeOf, receiverOf } from './callees';

const MAX_DEPTH = 12;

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
    if (callee?.tenonPackage === undefined) return this.isRoot(calleeExpression(call), depth);
    if (callee.name === 'createApp') return call.arguments.length > 0 && this.isRoot(call.arguments[0], depth);
    return callee.name === 'createScope' && this.hasRootReceiver(call, depth);
  }
}
