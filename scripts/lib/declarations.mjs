// What the built declarations of the packages export.
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { packages } from './workspace.mjs';

/** The public entry points of a package. */
export const entriesOf = (pkg) =>
  pkg.exported
    .filter((name) => name !== 'internal' && name in pkg.entries)
    .map((name) => ({
      title: pkg.manifest.name + (name === 'index' ? '' : `/${name}`),
      file: join(pkg.dir, 'dist', `${name}.d.ts`),
    }));

const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
const statementOf = (node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node);

export const byName = (a, b) => a.name.localeCompare(b.name, 'en');

/** Rollup numbers a name that two files share, and private members can change freely. */
export function print(node) {
  const text = printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile());
  return text
    .replace(/^(export )?declare /, '')
    .replace(/^ +(#private|private (?!constructor).*);\n/gm, '')
    .replace(/\$\d+\b/g, '');
}

export class Declarations {
  constructor() {
    const files = packages().flatMap((pkg) => entriesOf(pkg).map(({ file }) => file));
    this.program = ts.createProgram(files, { module: ts.ModuleKind.Node20, types: [], noLib: true });
    this.checker = this.program.getTypeChecker();
  }

  targetOf(symbol) {
    return symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  exportsOf({ file }) {
    const module = this.checker.getSymbolAtLocation(this.program.getSourceFile(file));
    return module ? this.checker.getExportsOfModule(module).sort(byName) : [];
  }

  /** The top-level statements that declare a symbol, if it is the package's own. */
  statementsOf(symbol, pkg) {
    return (symbol.declarations ?? [])
      .map(statementOf)
      .filter(({ parent }) => parent && ts.isSourceFile(parent))
      .filter(({ parent }) => relative(join(pkg.dir, 'dist'), dirname(parent.fileName)) === '');
  }

  /** The package's own declarations that those of a symbol name. */
  namedBy(symbol, pkg) {
    const named = new Set();
    const visit = (node) => {
      const found = ts.isIdentifier(node) && this.checker.getSymbolAtLocation(node);
      if (found && this.statementsOf(this.targetOf(found), pkg).length > 0) named.add(this.targetOf(found));
      node.forEachChild(visit);
    };
    this.statementsOf(symbol, pkg).forEach(visit);
    return named;
  }
}
