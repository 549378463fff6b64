/** Which of a program's files import which. */
import ts from 'typescript';
import { memo } from '../facts/memo';

const specifiers = new WeakMap<ts.SourceFile, readonly ts.Expression[]>();

/** The names of the modules that a file imports, in any syntax. */
function specifiersIn(file: ts.SourceFile): readonly ts.Expression[] {
  return memo(specifiers, file, () => {
    const found: ts.Expression[] = [];
    const visit = (node: ts.Node): void => {
      if (!ts.isStringLiteralLike(node)) return void ts.forEachChild(node, visit);
      const { parent } = node;
      const imports =
        ts.isImportDeclaration(parent) ||
        ts.isExportDeclaration(parent) ||
        ts.isExternalModuleReference(parent) ||
        ts.isImportTypeNode(parent.parent) ||
        (ts.isCallExpression(parent) && /^(import|require)$/.test(parent.expression.getText(file)));
      if (imports) found.push(node);
    };
    visit(file);
    return found;
  });
}

/** Installed packages are taken not to change while a tool runs. */
function isOwn(file: string): boolean {
  return !file.includes('/node_modules/') && !isDefaultLibrary(file);
}

/** Whether it is one of the `lib` files that come with TypeScript. */
export function isDefaultLibrary(file: string): boolean {
  return file.startsWith(LIBRARY);
}

const LIBRARY = ts
  .getDefaultLibFilePath({})
  .replaceAll('\\', '/')
  .replace(/[^/]+$/, '');

export class Imports {
  private readonly direct = new Map<string, readonly string[]>();
  private readonly files: readonly string[];

  constructor(private readonly program: ts.Program) {
    this.files = program
      .getSourceFiles()
      .map(({ fileName }) => fileName)
      .filter(isOwn);
  }

  /** These files and all that import them, directly or not. */
  withImporters(files: Iterable<string>): Set<string> {
    const importers = new Map<string, string[]>();
    for (const file of this.files) for (const each of this.of(file)) memo(importers, each, () => []).push(file);
    const found = new Set(files);
    for (const file of found) for (const importer of importers.get(file) ?? []) found.add(importer);
    return found;
  }

  private of(file: string): readonly string[] {
    return memo(this.direct, file, () => {
      const source = this.program.getSourceFile(file);
      const checker = this.program.getTypeChecker();
      return (source ? specifiersIn(source) : [])
        .flatMap((specifier) => checker.getSymbolAtLocation(specifier)?.declarations ?? [])
        .map((declaration) => declaration.getSourceFile().fileName)
        .filter(isOwn);
    });
  }
}
