/** Whether a class's type tells all that its instances have. Only then may Tenon build one without looking at it. */
import ts from 'typescript';
import { classDeclarationOf } from './syntax';

/** Whether code that runs in a constructor lets `this` out of sight, or could put another object in its place. */
function escapes(node: ts.Node, isTopLevel: boolean): boolean {
  if (ts.isReturnStatement(node) && isTopLevel && node.expression) return true;
  if (node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword) {
    const { parent } = node;
    if (ts.isCallExpression(parent) && parent.expression === node) return false;
    if (!ts.isPropertyAccessExpression(parent)) return true;
    return ts.isCallExpression(parent.parent) && parent.parent.expression === parent;
  }
  return !!ts.forEachChild(node, (child) => escapes(child, isTopLevel && !ts.isFunctionLike(node)));
}

function mayAddMembers(member: ts.ClassElement): boolean {
  if (ts.isConstructorDeclaration(member)) {
    const code = [...member.parameters.map(({ initializer }) => initializer), member.body];
    return code.some((each) => each && escapes(each, true));
  }
  // A function in a field runs only when it is called, and a call through `this` counts where it is made.
  const value = ts.isPropertyDeclaration(member) ? member.initializer : undefined;
  return !!value && !ts.isFunctionLike(value) && escapes(value, false);
}

export function hasClosedShape(checker: ts.TypeChecker, node: ts.ClassLikeDeclaration): boolean {
  const seen = new Set<ts.Node>();
  for (let cls: ts.ClassLikeDeclaration | undefined = node; cls && !seen.has(cls);) {
    seen.add(cls);
    if (cls.getSourceFile().isDeclarationFile || cls.members.some(mayAddMembers)) return false;
    const base: ts.Node | undefined = cls.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)
      ?.types[0];
    if (!base) return true;
    cls = classDeclarationOf(checker.getTypeAtLocation(base).symbol);
  }
  return false;
}
