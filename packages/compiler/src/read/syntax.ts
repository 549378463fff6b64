/** Small questions about nodes and symbols. */
import ts from 'typescript';
import { memo } from '../facts/memo';

/** Tenon's tags by name, each with the word that follows it. */
export type Tags = ReadonlyMap<string, string>;

const NO_TAGS: Tags = new Map();
const mentionsTags = new WeakMap<ts.SourceFile, boolean>();

/** Reads the comment's text, because programs are made without parsing JSDoc, which is a large part of their cost. */
export function tagsOf(declaration: ts.Node | undefined): Tags {
  const file = declaration?.getSourceFile();
  if (!declaration || !file || !memo(mentionsTags, file, () => file.text.includes('@tenon'))) return NO_TAGS;
  const tags = new Map<string, string>();
  for (let node: ts.Node | undefined = declaration; node; node = commentHolderOf(node)) {
    const comments = file.text.slice(node.pos, node.getStart(file)).match(/\/\*\*[^]*?\*\//g);
    const pattern = /(?<=^|\s)@(tenon[A-Z]\w*)(?:[ \t]+([^\s@]\S*))?/g;
    for (const [, name, word] of comments?.at(-1)?.slice(3, -2).matchAll(pattern) ?? []) tags.set(name, word ?? '');
  }
  return tags;
}

/** The comment on `const f = () => …` stands before the statement, and not before the function. */
function commentHolderOf(node: ts.Node): ts.Node | undefined {
  const { parent } = node;
  if (ts.isVariableDeclaration(node)) return parent.parent;
  const isValue = ts.isExpression(node) || ts.isFunctionTypeNode(node);
  return isValue && (ts.isVariableDeclaration(parent) || isProperty(parent)) ? parent : undefined;
}

export function isProperty(
  node: ts.Node,
): node is ts.PropertyDeclaration | ts.PropertySignature | ts.PropertyAssignment {
  return ts.isPropertyDeclaration(node) || ts.isPropertySignature(node) || ts.isPropertyAssignment(node);
}

type Wrapper = ts.ParenthesizedExpression | ts.AssertionExpression | ts.SatisfiesExpression | ts.NonNullExpression;

/** Syntax that leaves the value as it is. */
function isWrapper(node: ts.Node): node is Wrapper {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node)
  );
}

export function unwrap(node: ts.Expression): ts.Expression {
  return isWrapper(node) ? unwrap(node.expression) : node;
}

/** The variable or property that an expression initialises. */
export function initialised(node: ts.Node): ts.NamedDeclaration | undefined {
  const { parent } = node;
  if (isWrapper(parent)) return initialised(parent);
  const holds = ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) || ts.isPropertyAssignment(parent);
  return holds && parent.initializer === node ? parent : undefined;
}

/** What a constant with no annotation is set to. */
export function constantValueOf(symbol: ts.Symbol | undefined): ts.Expression | undefined {
  const node = symbol?.valueDeclaration;
  const constant = node && ts.isVariableDeclaration(node) && ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const;
  return constant && !node.type && node.initializer ? unwrap(node.initializer) : undefined;
}

/** Follows `const B = A` back to `A`, as far as that goes. */
export function originalConstant(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  const seen = new Set<ts.Symbol>();
  for (let current = symbol; ;) {
    const value = constantValueOf(current);
    const next = value && (ts.isIdentifier(value) || ts.isPropertyAccessExpression(value)) && symbolAt(checker, value);
    if (!next || seen.has(next)) return current;
    seen.add((current = next));
  }
}

/** Whether a constant holds a class that its call made anew, as `Strict` does in `const Strict = limitTo(1)`. */
export function holdsProduct(checker: ts.TypeChecker, symbol: ts.Symbol): boolean {
  const call = constantValueOf(symbol);
  if (!call || !ts.isCallExpression(call)) return false;
  const type = checker.getTypeOfSymbol(symbol);
  if (type.getConstructSignatures().length === 0) return false;
  const cls = classDeclarationOf(type.symbol);
  const callee = checker.getResolvedSignature(call)?.declaration;
  // A function that is typed as giving some other class may pick one that several constants hold.
  return !cls || ts.findAncestor(cls, (node) => node === callee) !== undefined;
}

export function hasModifier(node: ts.Declaration, modifier: ts.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(node) & modifier) !== 0;
}

export function accessOf(node: ts.Declaration): 'private' | 'protected' | undefined {
  const name = ts.getNameOfDeclaration(node);
  if (hasModifier(node, ts.ModifierFlags.Private) || (name && ts.isPrivateIdentifier(name))) return 'private';
  return hasModifier(node, ts.ModifierFlags.Protected) ? 'protected' : undefined;
}

/** Whether a declaration only says that something exists. */
export function isAmbient(node: ts.Node): boolean {
  const declared = (each: ts.Node): boolean => hasModifier(each as ts.Declaration, ts.ModifierFlags.Ambient);
  return node.getSourceFile().isDeclarationFile || ts.findAncestor(node, declared) !== undefined;
}

/** Undefined for a computed name or a pattern. */
export function nameOf(node: ts.NamedDeclaration): string | undefined {
  const { name } = node;
  return name && (ts.isMemberName(name) || ts.isStringLiteralLike(name) || ts.isNumericLiteral(name))
    ? name.text
    : undefined;
}

/** Whether a member is `dispose`, `Symbol.dispose` or `Symbol.asyncDispose`. */
export function isDisposer({ name }: ts.Symbol): boolean {
  return /^(dispose$|__@(dispose|asyncDispose)@)/.test(name);
}

export function followImports(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias
    ? checker.getAliasedSymbol(symbol)
    : checker.getExportSymbolOfSymbol(symbol);
}

/** What a name stands for, past imports and re-exports. Undefined if its declaration cannot be found. */
export function symbolAt(checker: ts.TypeChecker, name: ts.Node): ts.Symbol | undefined {
  const symbol = ts.isShorthandPropertyAssignment(name.parent)
    ? checker.getShorthandAssignmentValueSymbol(name.parent)
    : checker.getSymbolAtLocation(name);
  const target = symbol && followImports(checker, symbol);
  return target?.declarations?.length ? target : undefined;
}

export function classDeclarationOf(symbol: ts.Symbol | undefined): ts.ClassLikeDeclaration | undefined {
  return symbol?.declarations?.find(ts.isClassLike);
}
