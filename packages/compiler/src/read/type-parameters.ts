/** The type parameters that a declaration has, and those of the functions around it. */
import ts from 'typescript';

export function typeParametersOf(symbol: ts.Symbol): readonly ts.TypeParameterDeclaration[] {
  const lists = (symbol.declarations ?? []).map((node) =>
    ts.isClassLike(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)
      ? (node.typeParameters ?? [])
      : [],
  );
  // Of merged declarations, only one needs to state the defaults.
  return lists.find((list) => list.some((each) => each.default)) ?? lists.find((list) => list.length) ?? [];
}

export function isInGenericFunction(declaration: ts.Node): boolean {
  const isGeneric = (node: ts.Node): boolean => ts.isFunctionLike(node) && node.typeParameters !== undefined;
  return ts.findAncestor(declaration.parent, isGeneric) !== undefined;
}

/** For a class or interface that a generic function declares: what each of the function's type parameters is in `type`. */
export function outerArgumentsOf(checker: ts.TypeChecker, type: ts.Type): [parameter: ts.Type, argument: ts.Type][] {
  const outer = ((type as ts.TypeReference).target as ts.InterfaceType | undefined)?.outerTypeParameters;
  if (!outer) return [];
  const args = checker.getTypeArguments(type as ts.TypeReference);
  // The `this` of a class further out counts as a type parameter, and has the symbol of that class.
  return outer.flatMap((parameter, index) =>
    parameter.symbol.flags & ts.SymbolFlags.TypeParameter ? [[parameter, args[index]]] : [],
  );
}

/** The constraint as it is in this signature. The public `getConstraint` gives only its base, such as `string` for a `keyof`. */
export function constraintOf(parameter: ts.TypeParameter): ts.Type | undefined {
  const isStated = parameter.symbol.declarations?.some(
    (node) => ts.isTypeParameterDeclaration(node) && node.constraint,
  );
  if (!isStated) return undefined;
  const base = parameter.getConstraint();
  return (parameter as { constraint?: ts.Type }).constraint ?? base;
}
