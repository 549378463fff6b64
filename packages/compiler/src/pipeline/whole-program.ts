/**
 * Makes the compilation of one file come out as `tsc` emits it within its program: constant enums are inlined,
 * `design:type` knows imported types, and names that are only types are dropped.
 */
import type TypeScript from 'typescript';
import type { Compiled } from './output';

type Node = TypeScript.Node;

/** The questions that TypeScript's emit puts to its checker. Its declarations leave them out. */
export interface EmitResolver {
  getTypeReferenceSerializationKind(name: Node, scope?: Node): number;
  getEnumMemberValue?(member: TypeScript.EnumMember): object | undefined;
  getConstantValue(node: Node): string | number | undefined;
  isReferencedAliasDeclaration(node: Node, checkChildren?: boolean): boolean;
  isValueAliasDeclaration(node: Node): boolean;
}

/** Rewriting moves columns and keeps lines, so this is the same before and after. */
export function placeOf(node: Node): string {
  return `${node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).line}:${node.getText()}`;
}

/** A transformer to run before the others. `ts` is the TypeScript that compiles the file, which may be the project's. */
export function wholeProgram(
  ts: typeof TypeScript,
  compiledOf: (file: string) => Compiled | undefined,
): TypeScript.TransformerFactory<TypeScript.SourceFile> {
  return (context) => (file) => {
    const facts = compiledOf(file.fileName)?.program;
    if (!facts) return file;
    const { constants, designTypes, erased, onlyInlined } = facts;
    const at = (node: Node | undefined): string => {
      const written = node && ts.getParseTreeNode(node);
      return written ? placeOf(written) : '';
    };
    const nameOf = (node: Node): Node | undefined =>
      ts.isExportAssignment(node) ? node.expression : (node as TypeScript.NamedDeclaration).name;

    // An import whose uses are all inlined can still be named by the metadata.
    const named = new Set<string>();
    const inline = (node: Node): Node => {
      if (ts.isImportDeclaration(node) || ts.isTypeReferenceNode(node)) return node;
      if (ts.isIdentifier(node)) named.add(node.text);
      const isAccess = ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
      const value = isAccess ? constants[at(node)] : undefined;
      if (value === undefined) return ts.visitEachChild(node, inline, context);
      return ts.setTextRange(literalOf(context.factory, value), node);
    };
    const result = Object.keys(constants).length > 0 ? ts.visitEachChild(file, inline, context) : file;
    const isGone = (node: Node): boolean => {
      const name = nameOf(node);
      if (!name || !ts.isIdentifier(name)) return false;
      return erased.includes(at(name)) || (onlyInlined.includes(name.text) && !named.has(name.text));
    };

    const resolver = (context as unknown as { getEmitResolver(): EmitResolver }).getEmitResolver();
    const original = { ...resolver };
    Object.assign(resolver, {
      getTypeReferenceSerializationKind: (name, scope) =>
        designTypes[at(name)] ?? original.getTypeReferenceSerializationKind(name, scope),
      getEnumMemberValue(member) {
        const value = constants[at(member.name)];
        return value === undefined ? original.getEnumMemberValue!(member) : { value };
      },
      // TypeScript 5.4 and earlier ask this about enum members.
      getConstantValue: (node) =>
        (ts.isEnumMember(node) ? constants[at(node.name)] : undefined) ?? original.getConstantValue(node),
      isReferencedAliasDeclaration: (node, deep) => !isGone(node) && original.isReferencedAliasDeclaration(node, deep),
      isValueAliasDeclaration: (node) => !isGone(node) && original.isValueAliasDeclaration(node),
    } satisfies EmitResolver);
    return result;
  };
}

function literalOf(factory: TypeScript.NodeFactory, value: string | number): TypeScript.Expression {
  if (typeof value === 'string') return factory.createStringLiteral(value);
  if (value >= 0) return factory.createNumericLiteral(value);
  return factory.createParenthesizedExpression(factory.createPrefixMinus(factory.createNumericLiteral(-value)));
}
