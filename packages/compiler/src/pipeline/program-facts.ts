/** Reads what `tsc` takes from other files when it emits one, for the hosts that compile a file at a time. */
import ts from 'typescript';
import type { ProgramFacts } from './output';
import { placeOf, type EmitResolver } from './whole-program';

/** Undefined if the file's own text is all that its emit needs. */
export function readProgramFacts(program: ts.Program, source: ts.SourceFile): ProgramFacts | undefined {
  const facts = new ProgramFactsReader(program, source).read();
  return Object.values(facts).some((part) => Object.keys(part).length > 0) ? facts : undefined;
}

/** TypeScript's declarations leave this method of the checker out. */
interface InternalChecker extends ts.TypeChecker {
  getEmitResolver(file: ts.SourceFile, cancellation: undefined, skipDiagnostics: boolean): EmitResolver;
}

class ProgramFactsReader {
  private readonly checker: InternalChecker;
  private readonly resolver: EmitResolver;
  private readonly inlinesConstants: boolean;
  private readonly emitsDesignTypes: boolean;

  private readonly constants: Record<string, string | number> = {};
  private readonly designTypes: Record<string, number> = {};
  private readonly erased: string[] = [];
  /** The names in import declarations. */
  private readonly imported: string[] = [];
  /** The `Colour` of each `Colour.Red` that is replaced by its value. */
  private readonly inlined = new Set<string>();
  /** The names that occur anywhere else. */
  private readonly used = new Set<string>();

  constructor(
    program: ts.Program,
    private readonly source: ts.SourceFile,
  ) {
    const { isolatedModules, verbatimModuleSyntax, emitDecoratorMetadata = false } = program.getCompilerOptions();
    this.checker = program.getTypeChecker() as InternalChecker;
    this.resolver = this.checker.getEmitResolver(source, undefined, true);
    this.inlinesConstants = !isolatedModules && !verbatimModuleSyntax;
    this.emitsDesignTypes = emitDecoratorMetadata;
  }

  read(): ProgramFacts {
    this.visit(this.source, false);
    const { constants, designTypes, erased, imported, inlined, used } = this;
    const onlyInlined = imported.filter((name) => inlined.has(name) && !used.has(name));
    return { constants, designTypes, erased, onlyInlined };
  }

  private visit(node: ts.Node, inClass: boolean): void {
    if (ts.isTypeReferenceNode(node)) {
      if (inClass && this.emitsDesignTypes) this.addDesignType(node);
      return;
    }
    if (this.inlinesConstants && this.tryInline(node)) return;
    if (ts.isEnumDeclaration(node) && hasComputedMember(node)) {
      for (const member of node.members) this.tryAddConstant(member, member.name);
    }
    const alias = aliasIn(node);
    if (alias && this.isAbsentAtRunTime(alias)) this.erased.push(placeOf(alias));
    if (ts.isIdentifier(node)) {
      if (ts.findAncestor(node, ts.isImportDeclaration)) this.imported.push(node.text);
      else this.used.add(node.text);
    }
    ts.forEachChild(node, (child) => this.visit(child, inClass || ts.isClassLike(node)));
  }

  private addDesignType(node: ts.TypeReferenceNode): void {
    this.designTypes[placeOf(node.typeName)] = this.resolver.getTypeReferenceSerializationKind(node.typeName, node);
  }

  /** Records the value of a use of a constant enum's member. False for any other node. */
  private tryInline(node: ts.Node): boolean {
    if (!ts.isPropertyAccessExpression(node) && !ts.isElementAccessExpression(node)) return false;
    const root = rootOf(node);
    // Asking for the value of any other expression would check it, which is slow.
    const mayBeConstant =
      root && (this.targetOf(root)?.flags ?? 0) & (ts.SymbolFlags.ConstEnum | ts.SymbolFlags.Module);
    if (!mayBeConstant || !this.tryAddConstant(node, node)) return false;
    this.inlined.add(root.text);
    return true;
  }

  private tryAddConstant(
    node: ts.EnumMember | ts.PropertyAccessExpression | ts.ElementAccessExpression,
    place: ts.Node,
  ): boolean {
    const value = this.checker.getConstantValue(node);
    // The facts are stored as JSON, which has no infinity.
    if (value === undefined || (typeof value === 'number' && !Number.isFinite(value))) return false;
    this.constants[placeOf(place)] = value;
    return true;
  }

  /** Whether a name stands for a type, or for a constant enum that is only declared. */
  private isAbsentAtRunTime(name: ts.Node): boolean {
    const target = this.targetOf(name);
    if (!target?.declarations?.length) return false;
    if (!(target.flags & ts.SymbolFlags.ConstEnum)) return !(target.flags & ts.SymbolFlags.Value);
    const isAmbient = target.declarations.every((each) => ts.getCombinedModifierFlags(each) & ts.ModifierFlags.Ambient);
    return this.inlinesConstants && (isAmbient || target.declarations[0].getSourceFile().isDeclarationFile);
  }

  private targetOf(name: ts.Node): ts.Symbol | undefined {
    const symbol = this.checker.getSymbolAtLocation(name);
    return symbol && symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }
}

function hasComputedMember({ members }: ts.EnumDeclaration): boolean {
  return members.some(({ initializer }) => initializer && !ts.isLiteralExpression(initializer));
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
