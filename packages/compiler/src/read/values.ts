/** Which classes, tokens and symbols a file has as values. Naming any other would add an import at run time. */
import ts from 'typescript';
import { memo } from '../facts/memo';
import type { RefFact } from '../facts/metadata';
import { followImports, isAmbient } from './syntax';

interface Import {
  /** The symbol of the local name. */
  readonly local: ts.Symbol;
  readonly path: readonly string[];
}

export class Values {
  private imports?: Map<ts.Symbol, Import[]>;
  private uses?: Map<string, ts.Identifier[]>;
  private readonly used = new Map<ts.Symbol, boolean>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly file: ts.SourceFile,
    private readonly options: ts.CompilerOptions,
  ) {}

  /** With `needed`, an import that is written without `type` counts even if only types use it. */
  refTo(symbol: ts.Symbol, at: ts.Node, needed = false): RefFact | undefined {
    const declaration = symbol.valueDeclaration;
    if (!declaration) return undefined;
    if (declaration.getSourceFile() === this.file) {
      const name = ts.getNameOfDeclaration(declaration);
      if (!name || !ts.isIdentifier(name) || isAmbient(declaration)) return undefined;
      // esbuild renames a class that names itself. A decorator can make the name mean another class than `this`.
      if (declaration === at && !ts.getDecorators(at as ts.ClassLikeDeclaration))
        return { path: ['this'], local: true };
      const means = (place: ts.Node): boolean =>
        this.lookUp(name.text, place)?.declarations?.includes(declaration) ?? false;
      return means(at) ? { path: [name.text], local: !means(this.file) } : undefined;
    }
    const keepsAll = needed || this.options.verbatimModuleSyntax;
    const found = this.importsOf(symbol).find(
      ({ local }) => this.lookUp(local.name, at) === local && (keepsAll || this.isUsed(local)),
    );
    return found && { path: found.path };
  }

  private lookUp(name: string, at: ts.Node): ts.Symbol | undefined {
    const meaning = ts.SymbolFlags.Value | ts.SymbolFlags.ExportValue | ts.SymbolFlags.Alias;
    const symbol = this.checker.resolveName(name, at, meaning, false);
    return symbol && this.checker.getExportSymbolOfSymbol(symbol);
  }

  private importsOf(symbol: ts.Symbol): readonly Import[] {
    const { checker } = this;
    if (!this.imports) {
      const imports = (this.imports = new Map());
      for (const name of this.file.statements.flatMap(valueImportsIn)) {
        const local = checker.getSymbolAtLocation(name);
        if (!local) continue;
        const target = followImports(checker, local);
        memo(imports, target, () => []).push({ local, path: [name.text] });
        if (!ts.isNamespaceImport(name.parent) || !(target.flags & ts.SymbolFlags.Module)) continue;
        for (const member of checker.getExportsOfModule(target)) {
          memo(imports, followImports(checker, member), () => []).push({ local, path: [name.text, member.name] });
        }
      }
    }
    return this.imports.get(symbol) ?? [];
  }

  private isUsed(local: ts.Symbol): boolean {
    this.uses ??= evaluatedNames(this.file, this.options.emitDecoratorMetadata ?? false);
    const isIt = (name: ts.Identifier): boolean => this.lookUp(name.text, name) === local;
    return memo(this.used, local, () => this.uses!.get(local.name)?.some(isIt) ?? false);
  }
}

function valueImportsIn(statement: ts.Statement): ts.Identifier[] {
  const clause = ts.isImportDeclaration(statement) ? statement.importClause : undefined;
  if (!clause || clause.phaseModifier === ts.SyntaxKind.TypeKeyword) return [];
  const { name, namedBindings: bindings } = clause;
  const named =
    bindings && ts.isNamespaceImport(bindings)
      ? [bindings]
      : (bindings?.elements ?? []).filter((each) => !each.isTypeOnly);
  return [...(name ? [name] : []), ...named.map((each) => each.name)];
}

/** The identifiers that are evaluated when the file runs. */
function evaluatedNames(file: ts.SourceFile, reflects: boolean): Map<string, ts.Identifier[]> {
  const names = new Map<string, ts.Identifier[]>();
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node)) {
      const parent = node.parent as ts.Node & { name?: ts.Node; propertyName?: ts.Node; label?: ts.Node };
      const isLabel = [parent.name, parent.propertyName, parent.label].includes(node);
      if (!isLabel || ts.isShorthandPropertyAssignment(parent)) memo(names, node.text, () => []).push(node);
    } else if (!isErased(node)) ts.forEachChild(node, visit);
    else if (reflects && ts.isTypeReferenceNode(node) && isReflected(node.parent)) visit(node.typeName);
  };
  visit(file);
  return names;
}

/** Whether `emitDecoratorMetadata` records the type of a parameter or property, and so keeps the import of its class. */
function isReflected(member: ts.Node): boolean {
  const isDecorated = (node: ts.Node): boolean => ts.canHaveDecorators(node) && ts.getDecorators(node) !== undefined;
  if (ts.isPropertyDeclaration(member)) return isDecorated(member);
  if (!ts.isParameter(member) || !ts.isConstructorDeclaration(member.parent)) return false;
  return isDecorated(member.parent.parent) || member.parent.parameters.some(isDecorated);
}

/** Whether nothing in this node is left once types are removed. */
export function isErased(node: ts.Node): boolean {
  if (ts.isHeritageClause(node)) return node.token === ts.SyntaxKind.ImplementsKeyword;
  if (ts.isTypeNode(node)) return !ts.isExpressionWithTypeArguments(node);
  if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) return true;
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return true;
  return (
    ts.canHaveModifiers(node) && (node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword) ?? false)
  );
}
