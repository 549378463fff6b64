import ts from 'typescript';
import { hasModifier, tagsOf } from './syntax';

/** Whether `discover()` would find a class. This only shapes the advice for a dependency that is missing. */
export function isMarked(checker: ts.TypeChecker, cls: ts.ClassLikeDeclaration): boolean {
  const isMark = ({ expression }: ts.Decorator): boolean =>
    ts.isCallExpression(expression) &&
    checker
      .getTypeAtLocation(expression.expression)
      .getCallSignatures()
      .some(({ declaration }) => tagsOf(declaration).has('tenonMark'));
  return !hasModifier(cls, ts.ModifierFlags.Abstract) && (ts.getDecorators(cls)?.some(isMark) ?? false);
}
