/** Whether a found file loads the file that finds it. The two would import each other, and one would run too early. */
import ts from 'typescript';
import { memo } from '../../facts/memo';
import { isErased } from '../values';
import { importsOf, outlineOf, specifierOf, type Names } from './names';
import type { Workspace } from './workspace';

export interface Import {
  readonly file: ts.SourceFile;
  readonly statement: ts.Statement;
  readonly target: string;
}

/** The names in a file that can keep an import alive. A name that is shadowed counts all the same. */
interface Uses {
  readonly values: Set<string>;
  /** Types that `emitDecoratorMetadata` turns into values, if they are classes. */
  readonly reflected: Set<string>;
}

function usesIn(file: ts.SourceFile): Uses {
  const uses: Uses = { values: new Set(), reflected: new Set() };
  const isDecorated = (node: ts.Node): boolean => ts.canHaveDecorators(node) && ts.getDecorators(node) !== undefined;
  const reflect = ({ type }: { type?: ts.TypeNode }): void => {
    let name = type && ts.isTypeReferenceNode(type) ? type.typeName : undefined;
    while (name && ts.isQualifiedName(name)) name = name.left;
    if (name) uses.reflected.add(name.text);
  };
  const visit = (node: ts.Node): void => {
    if (isErased(node) || ts.isImportEqualsDeclaration(node)) return;
    const { name, propertyName, label, type, parameters = [] } = node as ts.Node & Partial<Named & Typed>;
    const isOwnerDecorated = (member: ts.Node): boolean => ts.isConstructorDeclaration(member) && isDecorated(node);
    if (isDecorated(node) || parameters.some(isDecorated)) [{ type }, ...parameters].forEach(reflect);
    if (ts.isClassLike(node)) (node.members.find(isOwnerDecorated) as Typed | undefined)?.parameters.forEach(reflect);
    ts.forEachChild(node, (child) => {
      const isLabel =
        (child === name && !ts.isShorthandPropertyAssignment(node)) || child === propertyName || child === label;
      if (!ts.isIdentifier(child)) visit(child);
      else if (!isLabel) uses.values.add(child.text);
    });
  };
  visit(file);
  for (const local of outlineOf(file).exports.values()) if (typeof local === 'string') uses.values.add(local);
  return uses;
}

type Named = Record<'name' | 'propertyName' | 'label', ts.Node>;
type Typed = Pick<ts.SignatureDeclaration, 'type' | 'parameters'>;

export class Cycles {
  private readonly uses = new Map<ts.SourceFile, Uses>();

  constructor(
    private readonly workspace: Workspace,
    private readonly names: Names,
  ) {}

  /** For each file that loads the caller, the first import on its way there. Only what `found` imports is looked at. */
  routesTo(caller: string, found: readonly string[]): Map<string, Import> {
    const importers = new Map<string, Import[]>();
    const reached = new Set(found);
    for (const path of reached) {
      for (const each of path === caller ? [] : this.importsIn(path)) {
        memo(importers, each.target, () => []).push(each);
        reached.add(each.target);
      }
    }
    // Whether an import is erased takes a walk of its file, so it is asked only on the way back from the caller.
    const routes = new Map<string, Import>();
    const loaded = new Set([caller]);
    for (const path of loaded) {
      for (const each of importers.get(path) ?? []) {
        if (loaded.has(each.file.fileName) || !this.runs(each)) continue;
        routes.set(each.file.fileName, each);
        loaded.add(each.file.fileName);
      }
    }
    return routes;
  }

  private importsIn(path: string): Import[] {
    const file = this.workspace.parse(path);
    return (file?.statements ?? []).flatMap((statement) => {
      const specifier = specifierOf(statement);
      const target = specifier && this.workspace.resolve(specifier, path);
      const isSource = target && !target.includes('/node_modules/') && !/\.d\.[cm]?ts$|\.json$/.test(target);
      return isSource ? [{ file: file!, statement, target }] : [];
    });
  }

  /** Whether the import is still there once the types are gone. */
  private runs({ file, statement }: Import): boolean {
    const { verbatimModuleSyntax, emitDecoratorMetadata } = this.workspace.options;
    if (verbatimModuleSyntax) return true;
    if (ts.isExportDeclaration(statement)) {
      const { exportClause: clause } = statement;
      if (!clause || ts.isNamespaceExport(clause)) return true;
      const specifier = specifierOf(statement)!;
      return clause.elements.some(
        ({ name, propertyName = name, isTypeOnly }) =>
          !isTypeOnly && this.names.imported(file, { specifier, name: propertyName.text }),
      );
    }
    if (ts.isImportDeclaration(statement) && !statement.importClause) return true;
    const { values, reflected } = memo(this.uses, file, () => usesIn(file));
    return importsOf(statement).some(
      ([local]) =>
        (values.has(local) || (emitDecoratorMetadata && reflected.has(local))) && this.names.local(file, local),
    );
  }
}
