/**
 * For each member with a standard decorator, TypeScript writes `access: { has, get, set }`. Few decorators call those
 * functions, and they map to the member's name, so coverage would report them as the user's untested code.
 */
import ts from 'typescript';

/** The position of the context among the arguments of `__esDecorate`. */
const CONTEXT = 3;

/** Gives those functions lines of their own, with no mapping. It runs after decorators have been lowered. */
export function unmapDecoratorAccess(context: ts.TransformationContext): ts.Transformer<ts.SourceFile> {
  const { factory } = context;

  function visit(node: ts.Node): ts.Node {
    const visited = ts.visitEachChild(node, visit, context);
    if (!isLoweredDecorator(visited)) return visited;
    const args = visited.arguments.map((argument, index) =>
      index === CONTEXT ? ts.visitEachChild(argument, unmap, context) : argument,
    );
    return factory.updateCallExpression(visited, visited.expression, undefined, args);
  }

  function unmap(node: ts.Node): ts.Node {
    if (!ts.isPropertyAssignment(node) || !ts.isObjectLiteralExpression(node.initializer)) return node;
    const access = factory.createObjectLiteralExpression(node.initializer.properties, true);
    return factory.updatePropertyAssignment(node, node.name, ts.setEmitFlags(access, ts.EmitFlags.NoNestedSourceMaps));
  }

  return (file) => (file.text.includes('@') ? ts.visitEachChild(file, visit, context) : file);
}

function isLoweredDecorator(node: ts.Node): node is ts.CallExpression {
  return ts.isCallExpression(node) && ts.isIdentifier(node.expression) && node.expression.text === '__esDecorate';
}
