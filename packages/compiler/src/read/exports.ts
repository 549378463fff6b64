/**
 * The names under which a package exports its declarations. This reads the syntax of the entry points, and does not
 * ask the checker: an id must not depend on which of a package's files a program happens to import.
 */
import ts from 'typescript';
import { memo } from '../facts/memo';
import { filesOfTarget, type Package } from './packages';
import { hasModifier, nameOf } from './syntax';

export interface Sources {
  parse(file: string): ts.SourceFile | undefined;
  resolve(specifier: string, from: string): string | undefined;
}

/** Maps each exported name to where it is declared, as `file#name`. */
type Exports = ReadonlyMap<string, string>;

/** Stands for the name of what `export =` exports. */
const ASSIGNED = '=';

export class PublicNames {
  private readonly byFile = new Map<string, readonly [Exports, Package]>();
  private readonly byEntry = new Map<string, { names: Set<string>; byOrigin: Map<string, string> }>();

  constructor(private readonly sources: Sources) {}

  /** `path` leads from a top-level declaration to a member of it, such as the interface in a namespace. */
  idOf(pkg: Package, file: ts.SourceFile, [top, ...members]: readonly string[]): string | undefined {
    const earlier: Set<string>[] = [];
    for (const [subpath, targets] of pkg.entries) {
      const { names, byOrigin } = memo(this.byEntry, `${pkg.dir}${subpath} ${file.isDeclarationFile}`, () => {
        const files = new Set(targets.flatMap((target) => filesOfTarget(pkg, target, file.isDeclarationFile)));
        const all = [...files].flatMap((entry) => [...this.exportsOf(entry, pkg)]);
        // Of several names for one declaration, the last one set wins.
        const rank = (name: string): string => (name === 'default' || name.includes('.') ? `~${name}` : name);
        all.sort(([a], [b]) => (rank(a) < rank(b) ? 1 : -1));
        return { names: new Set(all.map(([name]) => name)), byOrigin: new Map(all.map(([name, at]) => [at, name])) };
      });
      const name = byOrigin.get(`${file.fileName}#${top}`);
      if (name !== undefined) {
        const prefix = earlier.some((taken) => taken.has(name)) ? pkg.name + subpath : pkg.name;
        return `${prefix}#${[...(name === ASSIGNED ? [] : [name]), ...members].join('.') || 'default'}`;
      }
      earlier.push(names);
    }
    return undefined;
  }

  /** The files that names were taken from. */
  files(): string[] {
    return [...this.byFile.keys()];
  }

  /** Whether any file that an earlier program took names from now exports others. */
  differFrom(earlier: PublicNames): boolean {
    const own = [...earlier.byFile].filter(([file]) => !file.includes('/node_modules/'));
    return own.some(([file, [exports, pkg]]) => [...exports].join() !== [...this.exportsOf(file, pkg)].join());
  }

  private exportsOf(fileName: string, pkg: Package): Exports {
    const known = this.byFile.get(fileName);
    if (known) return known[0];
    // Set before it is filled, so that a cycle of re-exports ends.
    const exports = new Map<string, string>();
    this.byFile.set(fileName, [exports, pkg]);
    const statements = this.sources.parse(fileName)?.statements ?? [];

    const from = (specifier: ts.Expression): Exports => {
      const file = ts.isStringLiteral(specifier) ? this.sources.resolve(specifier.text, fileName) : undefined;
      const inside = file?.startsWith(`${pkg.dir}/`) && !file.includes('/node_modules/', pkg.dir.length);
      return inside ? this.exportsOf(file!, pkg) : new Map();
    };
    const imports = new Map(statements.flatMap(importsIn));
    for (const [as, exported] of statements.flatMap(exportsIn)) {
      const imported = typeof exported === 'string' ? imports.get(exported) : exported;
      if (imported) passOn(exports, as, from(imported.specifier), imported.name);
      else exports.set(as, `${fileName}#${exported as string}`);
    }
    for (const [name, origin] of statements.flatMap(starsIn).flatMap((specifier) => [...from(specifier)])) {
      if (name !== 'default' && !exports.has(name)) exports.set(name, origin);
    }
    return exports;
  }
}

/** A name in another file, or `*` for all of them. */
interface Imported {
  readonly specifier: ts.Expression;
  readonly name: string;
}

/** Exports one name of another file, with its members if it is a namespace, or all of them for `*`. */
function passOn(exports: Map<string, string>, as: string, source: Exports, name: string): void {
  if (source.has(name)) return void exports.set(as, source.get(name)!);
  const prefix = name === '*' ? '' : `${name}.`;
  for (const [inner, origin] of source) {
    if (inner.startsWith(prefix)) exports.set(`${as}.${inner.slice(prefix.length)}`, origin);
  }
}

/** The names that a statement exports, each with the local or imported name that it stands for. */
function exportsIn(statement: ts.Statement): [as: string, exported: string | Imported][] {
  if (ts.isExportAssignment(statement)) {
    const { expression, isExportEquals } = statement;
    return ts.isIdentifier(expression) ? [[isExportEquals ? ASSIGNED : 'default', expression.text]] : [];
  }
  if (ts.isExportDeclaration(statement)) {
    const { exportClause: clause, moduleSpecifier: specifier } = statement;
    if (!clause) return [];
    if (ts.isNamespaceExport(clause)) return [[clause.name.text, { specifier: specifier!, name: '*' }]];
    return clause.elements.map(({ name, propertyName: { text } = name }) => [
      name.text,
      specifier ? { specifier, name: text } : text,
    ]);
  }
  const declaration = statement as ts.DeclarationStatement;
  if (!hasModifier(declaration, ts.ModifierFlags.Export)) return [];
  const declarations = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [declaration];
  return declarations.map((each) => {
    const name = nameOf(each) ?? 'default';
    return [hasModifier(each, ts.ModifierFlags.Default) ? 'default' : name, name];
  });
}

/** The file that an `export * from` names. */
function starsIn(statement: ts.Statement): ts.Expression[] {
  return ts.isExportDeclaration(statement) && !statement.exportClause ? [statement.moduleSpecifier!] : [];
}

function importsIn(statement: ts.Statement): [local: string, Imported][] {
  if (!ts.isImportDeclaration(statement) || !statement.importClause) return [];
  const { name, namedBindings: bindings } = statement.importClause;
  const names: [local: string, imported: string][] = name ? [[name.text, 'default']] : [];
  if (bindings && ts.isNamespaceImport(bindings)) names.push([bindings.name.text, '*']);
  else for (const each of bindings?.elements ?? []) names.push([each.name.text, (each.propertyName ?? each.name).text]);
  return names.map(([local, name]) => [local, { specifier: statement.moduleSpecifier, name }]);
}
