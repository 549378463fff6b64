/** How many parameters a handler was written with, for `@tenonArity`. At run time, a wrapper hides that. */
import ts from 'typescript';
import { unwrap } from './syntax';

function countOf(declaration: ts.SignatureDeclaration): number | undefined {
  const parameters = declaration.parameters.filter(({ name }) => !ts.isIdentifier(name) || name.text !== 'this');
  return parameters.some(({ dotDotDotToken }) => dotDotDotToken) ? undefined : parameters.length;
}

/** The function as it is written. A type such as `RequestHandler` says only what a handler may take. */
function implementationOf(checker: ts.TypeChecker, expression: ts.Expression): ts.FunctionLikeDeclaration | undefined {
  if (ts.isArrowFunction(expression) || ts.isFunctionExpression(expression)) return expression;
  const [signature, ...others] = checker.getTypeAtLocation(expression).getCallSignatures();
  const declaration = signature?.declaration as ts.FunctionLikeDeclaration | undefined;
  return others.length === 0 && declaration?.body ? declaration : undefined;
}

/** Looks through wrappers: calls that have one function among their arguments. */
function arityOfHandler(checker: ts.TypeChecker, handler: ts.Expression): number | undefined {
  const expression = unwrap(handler);
  if (ts.isCallExpression(expression)) {
    const inner = expression.arguments.filter((each) => checker.getTypeAtLocation(each).getCallSignatures().length > 0);
    return inner.length === 1 ? arityOfHandler(checker, inner[0]) : undefined;
  }
  const implementation = implementationOf(checker, expression);
  return implementation && countOf(implementation);
}

function returnedBy(body: ts.ConciseBody): ts.Expression[] {
  if (!ts.isBlock(body)) return [body];
  const returned: ts.Expression[] = [];
  function visit(node: ts.Node): void {
    if (ts.isReturnStatement(node) && node.expression) returned.push(node.expression);
    else if (!ts.isFunctionLike(node)) node.forEachChild(visit);
  }
  visit(body);
  return returned;
}

/** Of the method that the call decorates, or else of the handler that its first argument returns. */
export function arityFact(checker: ts.TypeChecker, call: ts.CallExpression | ts.NewExpression): number | undefined {
  if (ts.isDecorator(call.parent))
    return ts.isMethodDeclaration(call.parent.parent) ? countOf(call.parent.parent) : undefined;
  const [factory] = call.arguments ?? [];
  const body = factory && implementationOf(checker, unwrap(factory))?.body;
  const arities = new Set(body && returnedBy(body).map((handler) => arityOfHandler(checker, handler)));
  return arities.size === 1 ? [...arities][0] : undefined;
}
