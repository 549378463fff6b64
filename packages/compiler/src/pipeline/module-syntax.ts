/** What Node would learn from a file's syntax, if the file were JavaScript. */
import ts from 'typescript';
import { isInstalled } from '../cache/paths';
import { isTypeScript } from '../facts/paths';
import type { Config } from './config';
import { lenientOptions, resolveModule } from './resolve';

/** Whether a file has `import.meta` or a top-level `await`. */
export function needsModule(file: string, text: string): boolean {
  const visit = (node: ts.Node, atTop: boolean): boolean => {
    if (ts.isMetaProperty(node)) return node.keywordToken === ts.SyntaxKind.ImportKeyword;
    const awaits =
      ts.isAwaitExpression(node) ||
      node.kind === ts.SyntaxKind.AwaitKeyword ||
      (ts.isVariableDeclarationList(node) && (node.flags & ts.NodeFlags.BlockScoped) === ts.NodeFlags.AwaitUsing);
    const inner = atTop && !ts.isFunctionLike(node);
    return (atTop && awaits) || (ts.forEachChild(node, (child) => visit(child, inner)) ?? false);
  };
  return visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest), true);
}

export interface Export {
  readonly name: string;
  /** For a variable that can change: the file that declares it, and its name among that file's exports. */
  readonly variable?: readonly [file: string, name: string];
}

export function exportsOf(file: string, config: Config): Export[] {
  const options = { ...lenientOptions(config), noLib: true, types: [] };
  const host = ts.createCompilerHost(options);
  // Only the files that it exports from are read, so that an edit of another leaves the answer in the cache.
  host.resolveModuleNameLiterals = (literals, from) =>
    literals.map(({ text, parent }) => {
      const passesOn = parent && (ts.isExportDeclaration(parent) || ts.isExternalModuleReference(parent));
      return { resolvedModule: passesOn ? resolveModule(text, from, config) : undefined };
    });
  const program = ts.createProgram([file], options, host);
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(file)!);
  return (module ? checker.getExportsOfModule(module) : []).map((symbol) => {
    const { name } = symbol;
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    const declaration = target.flags & ts.SymbolFlags.Variable ? target.valueDeclaration : undefined;
    if (!declaration || ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) return { name };
    const origin = declaration.getSourceFile().fileName;
    if (origin === file) return { name, variable: [file, name] };
    return isTypeScript(origin) && !isInstalled(origin) ? { name, variable: [origin, target.name] } : { name };
  });
}

/** The names of the modules that a file imports or requires. */
export function specifiersOf(text: string): string[] {
  return ts.preProcessFile(text, true, true).importedFiles.map(({ fileName }) => fileName);
}
