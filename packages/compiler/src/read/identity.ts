/** The id of a declaration. docs/metadata.md has the rules. */
import ts from 'typescript';
import { memo } from '../facts/memo';
import type { PublicNames } from './exports';
import type { Packages } from './packages';
import { hasModifier, initialised, isProperty, nameOf, tagsOf } from './syntax';

export interface Identity {
  readonly id: string;
  /** As declared, where that is not what follows the `#`. */
  readonly name?: string;
  readonly scopeValue?: true;
  /** A tag makes it a key of its own, even if it is an alias of an interface. */
  readonly tagged: boolean;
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

  private identify(declaration: ts.Declaration, all: readonly ts.Declaration[], qualifier: string): Identity {
    const tags = new Map(all.flatMap((each) => [...tagsOf(each)]));
    const place = placeOf(declaration);
    const pinned = tags.get('tenonId');
    const id = pinned
      ? pinned.includes('#')
        ? pinned
        : `${pinned}#`
      : this.idAt(declaration, place).replace(/#(?!.*#)/, `#${qualifier}`);
    // In `{ module: class Plugin {} }`, the property says where the class is, and not what.
    const isValue = ts.isClassExpression(declaration) && ts.isPropertyAssignment(declaration.parent);
    const name = (isValue && declaration.name?.text) || place.path.join('.');
    return {
      id,
      name: id.slice(id.indexOf('#') + 1) === name ? undefined : name,
      scopeValue: tags.has('tenonScopeValue') || undefined,
      tagged: Boolean(pinned) || tags.has('tenonScopeValue'),
    };
  }

  private idAt(declaration: ts.Declaration, { path, within }: Place): string {
    const file = declaration.getSourceFile();
    const name = path.join('.');
    if (typeof within === 'object') return `${within.module.replace(/^node:/, '')}#${name}`;
    if (file.isDeclarationFile && !ts.isExternalModule(file)) return `${GLOBAL}#${name}`;
    const pkg = this.packages.of(file.fileName);
    const exported = within === 'file' ? this.publicNames.idOf(pkg, file, path) : undefined;
    const ordinal = within === 'block' ? `~${(this.localsOf(file).get(name) ?? []).indexOf(declaration) + 1}` : '';
    return exported ?? `${pkg.name}:${this.packages.pathOf(file)}${ordinal}#${name}`;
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
