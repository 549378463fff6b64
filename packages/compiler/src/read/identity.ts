/** The id of a declaration. docs/metadata.md has the rules. */
import ts from 'typescript';
import { memo } from '../facts/memo';
import { flag } from '../facts/metadata';
import type { PublicNames } from './exports';
import { tellingExtension, type Packages } from './packages';
import { hasModifier, initialised, isAmbient, isProperty, nameOf, tagsOf } from './syntax';

export interface Identity {
  readonly id: string;
  /** As declared, where that is not what follows the `#`. */
  readonly name?: string;
  readonly scopeValue?: true;
  /** A tag makes it a key of its own, even if it is an alias of an interface. */
  readonly tagged: boolean;
  /** What tells it from another declaration that can have the same id. */
  readonly origin?: string;
  /** It stands at the top of a file of an application, so no other class has its id. */
  readonly unique?: true;
}

export const GLOBAL = 'globalThis';

/** Where a declaration stands: its dotted name, and what that name is relative to. */
interface Place {
  readonly path: readonly string[];
  readonly within: 'file' | 'block' | { readonly module: string };
}

export class Identities {
  private readonly types = new Map<ts.Symbol, Identity>();
  private readonly locals = new WeakMap<ts.SourceFile, Map<string, ts.Node[]>>();

  constructor(
    private readonly packages: Packages,
    private readonly publicNames: PublicNames,
  ) {}

  /** Of a class, interface, enum, enum member or alias. */
  ofType(symbol: ts.Symbol): Identity {
    return memo(this.types, symbol, () => {
      const declarations = symbol.declarations!.filter(declaresType);
      // An augmentation adds to a type that is declared elsewhere.
      const original = declarations.find((each) => typeof placeOf(each).within === 'string');
      return this.identify(original ?? declarations[0] ?? symbol.declarations![0], declarations, '');
    });
  }

  /** Of a variable or property, which may share its name with a type. */
  ofValue(symbol: ts.Symbol): Identity {
    const declaration = symbol.valueDeclaration ?? symbol.declarations![0];
    return this.identify(declaration, [declaration], symbol.flags & ts.SymbolFlags.Type ? 'typeof ' : '');
  }

  /** Of a file or a namespace, as a value. */
  ofModule(symbol: ts.Symbol): string {
    const file = symbol.declarations?.find(ts.isSourceFile);
    return file ? this.fileId(file) + (tellingExtension(file.fileName) ?? '') : this.ofValue(symbol).id;
  }

  /** The name of the package that declares something. */
  packageOf(declaration: ts.Node): string {
    return this.packages.of(declaration.getSourceFile().fileName).name;
  }

  private identify(declaration: ts.Declaration, all: readonly ts.Declaration[], qualifier: string): Identity {
    const tags = new Map(all.flatMap((each) => [...tagsOf(each)]));
    const place = placeOf(declaration);
    const pinned = tags.get('tenonId')?.replace(/^[^#]+$/, '$&#');
    const id = pinned || this.idAt(declaration, place).replace(/#(?!.*#)/, `#${qualifier}`);
    const name = declaredName(declaration, place);
    return {
      id,
      name: id.slice(id.indexOf('#') + 1) === name ? undefined : name,
      scopeValue: flag(tags.has('tenonScopeValue')),
      tagged: Boolean(pinned) || tags.has('tenonScopeValue'),
      origin: pinned ? undefined : this.originOf(declaration.getSourceFile(), place),
      unique: flag(!pinned && this.isUnique(declaration, place, id)),
    };
  }

  private originOf(file: ts.SourceFile, { within }: Place): string | undefined {
    if (typeof within === 'string') return tellingExtension(file.fileName);
    // What `declare module './plugin'` adds has that relative path in its id.
    return within.module.startsWith('.') ? this.fileId(file) : undefined;
  }

  private isUnique(declaration: ts.Declaration, { within }: Place, id: string): boolean {
    if (within !== 'file' || !ts.isClassLike(declaration) || isAmbient(declaration)) return false;
    const { fileName } = declaration.getSourceFile();
    const { isLibrary, isPrivate } = this.packages.of(fileName);
    // A package with only a `main` may be either. What it exports from there is taken for a library's.
    return !isLibrary && !fileName.includes('/node_modules/') && (isPrivate === true || id.includes(':'));
  }

  private fileId(file: ts.SourceFile): string {
    return `${this.packages.of(file.fileName).name}:${this.packages.pathOf(file)}`;
  }

  private idAt(declaration: ts.Declaration, { path, within }: Place): string {
    const file = declaration.getSourceFile();
    const name = path.join('.');
    if (typeof within === 'object') return `${within.module.replace(/^node:/, '')}#${name}`;
    if (file.isDeclarationFile && !ts.isExternalModule(file)) return `${GLOBAL}#${name}`;
    const pkg = this.packages.of(file.fileName);
    const exported = within === 'file' ? this.publicNames.idOf(pkg, file, path) : undefined;
    const ordinal = within === 'block' ? `~${(this.localsOf(file).get(name) ?? []).indexOf(declaration) + 1}` : '';
    return exported ?? `${this.fileId(file)}${ordinal}#${name}`;
  }

  /** Two functions can each declare a `Clock`. They are numbered, since a line number would change with any edit. */
  private localsOf(file: ts.SourceFile): Map<string, ts.Node[]> {
    return memo(this.locals, file, () => {
      const byName = new Map<string, ts.Node[]>();
      const visit = (node: ts.Node): void => {
        const place = segmentOf(node) !== undefined || ts.isClassExpression(node) ? placeOf(node) : undefined;
        if (place?.within === 'block') memo(byName, place.path.join('.'), () => []).push(node);
        ts.forEachChild(node, visit);
      };
      visit(file);
      return byName;
    });
  }
}

function declaredName(declaration: ts.Declaration, { path }: Place): string {
  // In `{ module: class Plugin {} }`, the property says where the class is, and not what.
  const isValue = ts.isClassExpression(declaration) && ts.isPropertyAssignment(declaration.parent);
  return (isValue && declaration.name?.text) || path.join('.');
}

function declaresType(node: ts.Node): boolean {
  return (
    ts.isClassLike(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isEnumDeclaration(node) ||
    ts.isEnumMember(node)
  );
}

/** What a node adds to the dotted name of everything in it. */
function segmentOf(node: ts.Node): string | undefined {
  if (ts.isClassExpression(node)) return initialised(node) ? undefined : (nameOf(node) ?? '(anonymous class)');
  const named =
    declaresType(node) ||
    isProperty(node) ||
    ts.isModuleDeclaration(node) ||
    ts.isVariableDeclaration(node) ||
    ts.isBindingElement(node) ||
    ts.isParameter(node) ||
    ts.isShorthandPropertyAssignment(node);
  if (!named) return undefined;
  const declaration = node as ts.NamedDeclaration;
  return nameOf(declaration) ?? (hasModifier(declaration, ts.ModifierFlags.Default) ? 'default' : '(unnamed)');
}

/** Syntax in which one name can be declared only once. */
const KEEPS_NAMES_APART = new Set([
  ts.SyntaxKind.ModuleBlock,
  ts.SyntaxKind.VariableStatement,
  ts.SyntaxKind.VariableDeclarationList,
  ts.SyntaxKind.ObjectLiteralExpression,
  ts.SyntaxKind.TypeLiteral,
  ts.SyntaxKind.ClassExpression,
  ts.SyntaxKind.ParenthesizedExpression,
  ts.SyntaxKind.AsExpression,
  ts.SyntaxKind.SatisfiesExpression,
]);

function placeOf(declaration: ts.Node): Place {
  const path: string[] = [];
  for (let node = declaration; !ts.isSourceFile(node); node = node.parent) {
    if (ts.isModuleDeclaration(node) && node !== declaration) {
      if (ts.isStringLiteral(node.name)) return { path, within: { module: node.name.text } };
      if (node.flags & ts.NodeFlags.GlobalAugmentation) return { path, within: { module: GLOBAL } };
    }
    const segment = segmentOf(node);
    if (segment !== undefined) path.unshift(segment);
    const nameless = segment === undefined ? !KEEPS_NAMES_APART.has(node.kind) : ts.isClassExpression(node);
    if (nameless || segment === '(unnamed)') return { path, within: 'block' };
  }
  return { path, within: 'file' };
}
