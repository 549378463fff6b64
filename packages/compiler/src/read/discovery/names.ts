/** Follows a name to its declaration, through imports and re-exports. */
import ts from 'typescript';
import { memo } from '../../facts/memo';
import type { Workspace } from './workspace';

/** Stands for the name of what `export =` exports. */
export const ASSIGNED = '=';
/** Stands for the name of a module's namespace. */
const ALL = '*';

/** A name that another module exports. */
export interface Imported {
  readonly specifier: string;
  readonly name: string;
}

/** The top-level names of a file. Those that are written with `type` are left out. */
export interface Outline {
  readonly imports: ReadonlyMap<string, Imported>;
  /** Only values. Of a function with overloads, the first. */
  readonly declarations: ReadonlyMap<string, ts.Node>;
  /** Each exported name, with the local name, the import or the declaration that it stands for. */
  readonly exports: ReadonlyMap<string, string | Imported | ts.Node>;
  readonly stars: readonly string[];
}

/** What a name stands for: a node, which for a namespace is the file itself, or an import that cannot be found. */
export type Meaning = Declared | { readonly missing: Imported };

export interface Declared {
  readonly file: ts.SourceFile;
  /** For a variable it is the whole statement, which is where a comment stands. */
  readonly node: ts.Node;
  readonly name?: string;
}

export function hasKeyword(node: ts.Node, keyword: ts.SyntaxKind): boolean {
  return ts.canHaveModifiers(node) && (node.modifiers?.some(({ kind }) => kind === keyword) ?? false);
}

/** The module that an import or a re-export names, unless the whole statement is written with `type`. */
export function specifierOf(statement: ts.Statement): string | undefined {
  let specifier: ts.Expression | undefined;
  if (ts.isImportDeclaration(statement)) {
    if (statement.importClause?.phaseModifier !== ts.SyntaxKind.TypeKeyword) specifier = statement.moduleSpecifier;
  } else if (ts.isExportDeclaration(statement)) {
    if (!statement.isTypeOnly) specifier = statement.moduleSpecifier;
  } else if (ts.isImportEqualsDeclaration(statement) && ts.isExternalModuleReference(statement.moduleReference)) {
    if (!statement.isTypeOnly) specifier = statement.moduleReference.expression;
  }
  return specifier && ts.isStringLiteralLike(specifier) ? specifier.text : undefined;
}

/** The local names that a statement imports as values, each with the name that it is exported by. */
export function importsOf(statement: ts.Statement): (readonly [local: string, name: string])[] {
  if (ts.isImportEqualsDeclaration(statement)) return [[statement.name.text, ALL]];
  if (!ts.isImportDeclaration(statement) || !statement.importClause) return [];
  const { name, namedBindings: bindings } = statement.importClause;
  const names: (readonly [string, string])[] = name ? [[name.text, 'default']] : [];
  if (bindings && ts.isNamespaceImport(bindings)) return [...names, [bindings.name.text, ALL]];
  for (const each of bindings?.elements ?? [])
    if (!each.isTypeOnly) names.push([each.name.text, (each.propertyName ?? each.name).text]);
  return names;
}

/** The values that a statement declares, each with the node that says what it is. */
function declarationsOf(statement: ts.Statement): (readonly [string, ts.Node])[] {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.flatMap(({ name }) => {
      const names = ts.isObjectBindingPattern(name) ? name.elements.map((element) => element.name) : [name];
      return names.filter(ts.isIdentifier).map(({ text }) => [text, statement] as const);
    });
  }
  const isValue =
    ts.isClassDeclaration(statement) ||
    ts.isFunctionDeclaration(statement) ||
    ts.isEnumDeclaration(statement) ||
    ts.isModuleDeclaration(statement);
  return isValue ? [[statement.name?.text ?? 'default', statement]] : [];
}

const outlines = new WeakMap<ts.SourceFile, Outline>();

export function outlineOf(file: ts.SourceFile): Outline {
  return memo(outlines, file, () => {
    const imports = new Map<string, Imported>();
    const declarations = new Map<string, ts.Node>();
    const stars: string[] = [];
    for (const statement of file.statements) {
      const specifier = specifierOf(statement);
      if (specifier) for (const [local, name] of importsOf(statement)) imports.set(local, { specifier, name });
      for (const [name, node] of declarationsOf(statement)) if (!declarations.has(name)) declarations.set(name, node);
      if (ts.isExportDeclaration(statement) && !statement.isTypeOnly && !statement.exportClause) stars.push(specifier!);
    }
    return { imports, declarations, exports: new Map(file.statements.flatMap(exportsOf)), stars };
  });
}

/** The values that a statement exports by name: each as a local name, as an import, or as an expression. */
function exportsOf(statement: ts.Statement): (readonly [string, string | Imported | ts.Node])[] {
  if (ts.isExportAssignment(statement)) {
    const { expression, isExportEquals } = statement;
    return [[isExportEquals ? ASSIGNED : 'default', ts.isIdentifier(expression) ? expression.text : expression]];
  }
  if (!ts.isExportDeclaration(statement)) {
    const declared = hasKeyword(statement, ts.SyntaxKind.ExportKeyword) ? declarationsOf(statement) : [];
    return declared.map(([name]) => [hasKeyword(statement, ts.SyntaxKind.DefaultKeyword) ? 'default' : name, name]);
  }
  const { exportClause: clause } = statement;
  const specifier = specifierOf(statement);
  if (!clause || statement.isTypeOnly) return [];
  if (ts.isNamespaceExport(clause)) return [[clause.name.text, { specifier: specifier!, name: ALL }]];
  return clause.elements
    .filter(({ isTypeOnly }) => !isTypeOnly)
    .map(({ name, propertyName = name }) => [
      name.text,
      specifier ? { specifier, name: propertyName.text } : propertyName.text,
    ]);
}

export class Names {
  private readonly exported = new Map<string, Meaning | undefined>();

  constructor(private readonly workspace: Workspace) {}

  /** A name at the top level of a file. Undefined if it is no value. */
  local(file: ts.SourceFile, name: string): Meaning | undefined {
    const { imports, declarations } = outlineOf(file);
    const node = declarations.get(name);
    const imported = imports.get(name);
    return node ? { file, node, name } : imported && this.imported(file, imported);
  }

  imported(from: ts.SourceFile, imported: Imported): Meaning | undefined {
    const file = this.moduleOf(imported.specifier, from);
    if (!file) return { missing: imported };
    return imported.name === ALL ? { file, node: file } : this.exportOf(file, imported.name);
  }

  /** `namespace.name`. */
  member(namespace: Meaning | undefined, name: string): Meaning | undefined {
    if (!namespace) return undefined;
    if ('missing' in namespace) return { missing: { ...namespace.missing, name } };
    return namespace.node === namespace.file ? this.exportOf(namespace.file, name) : undefined;
  }

  private moduleOf(specifier: string, from: ts.SourceFile): ts.SourceFile | undefined {
    const path = this.workspace.resolve(specifier, from.fileName);
    return path === undefined ? undefined : this.workspace.parse(path);
  }

  private exportOf(file: ts.SourceFile, name: string): Meaning | undefined {
    return memo(this.exported, `${file.fileName}#${name}`, () => this.findExport(file, name, new Set()));
  }

  /** `seen` ends a cycle of re-exports. */
  private findExport(file: ts.SourceFile, name: string, seen: Set<string>): Meaning | undefined {
    const id = `${file.fileName}#${name}`;
    if (seen.has(id)) return undefined;
    seen.add(id);
    const { imports, exports: exported, stars } = outlineOf(file);
    const written = exported.get(name);
    const target = typeof written === 'string' ? (imports.get(written) ?? written) : written;
    if (typeof target === 'string') return this.local(file, target);
    if (target && 'kind' in target) return { file, node: target };
    if (target) {
      const source = this.moduleOf(target.specifier, file);
      return source && target.name !== ALL ? this.findExport(source, target.name, seen) : this.imported(file, target);
    }
    for (const specifier of name === 'default' ? [] : stars) {
      const source = this.moduleOf(specifier, file);
      const meaning = source && this.findExport(source, name, seen);
      if (meaning) return meaning;
    }
    return undefined;
  }
}
