/** Reads what `tsc` takes from other files when it emits one, for the hosts that compile a file at a time. */
import ts from 'typescript';
import type { ProgramFacts } from './output';
import { placeOf, type EmitResolver } from './whole-program';

/** Undefined if the file's own text says all. */
export function readProgramFacts(program: ts.Program, source: ts.SourceFile): ProgramFacts | undefined {
  const checker = program.getTypeChecker();
  const { isolatedModules, verbatimModuleSyntax, emitDecoratorMetadata } = program.getCompilerOptions();
  const inlines = !isolatedModules && !verbatimModuleSyntax;
  // The last argument keeps it from checking the whole file first.
  const resolver = (checker as unknown as { getEmitResolver(...args: unknown[]): EmitResolver }).getEmitResolver(
    source,
    undefined,
    true,
  );
  const constants: Record<string, string | number> = {};
  const designTypes: Record<string, number> = {};
  const erased: string[] = [];
  const imported: ts.Identifier[] = [];
  const [inlined, used] = [new Set<string>(), new Set<string>()];

  const targetOf = (name: ts.Node): ts.Symbol | undefined => {
    const symbol = checker.getSymbolAtLocation(name);
    return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  };
  const isAbsent = (name: ts.Node): boolean => {
    const target = targetOf(name);
    if (!target?.declarations?.length) return false;
    const isAmbient = target.declarations.every((each) => ts.getCombinedModifierFlags(each) & ts.ModifierFlags.Ambient);
    const isDeclared = isAmbient || target.declarations[0].getSourceFile().isDeclarationFile;
    return target.flags & ts.SymbolFlags.ConstEnum ? inlines && isDeclared : !(target.flags & ts.SymbolFlags.Value);
  };
  const noteConstant = (node: ts.EnumMember | ts.Expression, place: ts.Node): boolean => {
    const value = checker.getConstantValue(node as ts.EnumMember);
    // JSON has no infinity.
    const isPlain = typeof value === 'string' || Number.isFinite(value);
    if (isPlain) constants[placeOf(place)] = value!;
    return isPlain;
  };

  const visit = (node: ts.Node, inClass: boolean): void => {
    if (ts.isTypeReferenceNode(node)) {
      if (!inClass || !emitDecoratorMetadata) return;
      designTypes[placeOf(node.typeName)] = resolver.getTypeReferenceSerializationKind(node.typeName, node);
      return;
    }
    if (inlines && (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node))) {
      const root = rootOf(node);
      // Asking for the value of any other expression would check it, which is slow.
      const mayBeConstant = root && (targetOf(root)?.flags ?? 0) & (ts.SymbolFlags.ConstEnum | ts.SymbolFlags.Module);
      if (mayBeConstant && noteConstant(node, node)) return void inlined.add(root.text);
    }
    if (ts.isEnumDeclaration(node) && node.members.some(({ initializer: it }) => it && !ts.isLiteralExpression(it))) {
      for (const member of node.members) noteConstant(member, member.name);
    }
    const alias = aliasIn(node);
    if (alias && isAbsent(alias)) erased.push(placeOf(alias));
    if (ts.isIdentifier(node)) {
      if (ts.findAncestor(node, ts.isImportDeclaration)) imported.push(node);
      else used.add(node.text);
    }
    ts.forEachChild(node, (child) => visit(child, inClass || ts.isClassLike(node)));
  };
  visit(source, false);

  const spent = imported.filter(({ text }) => inlined.has(text) && !used.has(text));
  const facts = { constants, designTypes, erased, spent: spent.map(({ text }) => text) };
  return Object.values(facts).some((part) => Object.keys(part).length > 0) ? facts : undefined;
}

/** The `a` of `a.b['c']`. */
function rootOf(node: ts.Expression): ts.Identifier | undefined {
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) return rootOf(node.expression);
  return ts.isIdentifier(node) ? node : undefined;
}

/** The name that a node imports or exports, unless it is marked as a type. */
function aliasIn(node: ts.Node): ts.Node | undefined {
  if (ts.isExportAssignment(node)) return ts.isIdentifier(node.expression) ? node.expression : undefined;
  const isAlias =
    ts.isImportSpecifier(node) ||
    ts.isExportSpecifier(node) ||
    ts.isImportClause(node) ||
    ts.isImportEqualsDeclaration(node);
  return isAlias && !ts.isTypeOnlyImportOrExportDeclaration(node) ? node.name : undefined;
}
