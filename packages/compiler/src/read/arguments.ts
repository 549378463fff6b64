/** The classes among the arguments of a tagged call that would lose something on their way to the container. */
import ts from 'typescript';
import type { ClassFact, TypeFact } from '../facts/metadata';
import type { Site } from '../facts/sites';
import { classFact, constructibleFact } from './classes';
import { classDeclarationOf, constantValueOf, followImports, isAmbient, symbolAt, unwrap } from './syntax';
import { UNBOUND } from './term';
import { typeFact, type Place } from './types';

interface Treatment {
  /** Classes that were not compiled are described. */
  readonly describes: boolean;
  /** `Class<Argument>` becomes a key. */
  readonly takesKey: boolean;
}

export function argumentSites(place: Place, argument: ts.Expression, treatment: Treatment): Site[] {
  const node = unwrap(argument);
  const parts = partsOf(node);
  if (parts) return parts.flatMap((part) => argumentSites(place, part, treatment));
  const name = ts.isExpressionWithTypeArguments(node) ? unwrap(node.expression) : node;
  if (!ts.isIdentifier(name) && !ts.isPropertyAccessExpression(name)) return [];

  const { checker } = place.reader;
  const symbol = symbolAt(checker, name);
  if (!symbol) return [];
  const shorthand = ts.isShorthandPropertyAssignment(node.parent);
  const where = { node: shorthand ? node.parent : node, at: node.getStart(), shorthand };
  const key = treatment.takesKey ? instantiationFact(place, node, name, symbol, treatment) : undefined;
  if (key) return [{ kind: 'instantiation', ...where, key }];
  if (!treatment.describes) return [];
  const data = foreignClassFact(place, symbol);
  if (data) return [{ kind: 'foreign', ...where, classes: [['', data]] }];

  const members = symbol.flags & ts.SymbolFlags.ValueModule ? checker.getExportsOfModule(symbol) : [];
  const classes = members.flatMap((member) => {
    const fact = foreignClassFact(place, followImports(checker, member));
    return fact ? [[member.name, fact] as const] : [];
  });
  return classes.length > 0 ? [{ kind: 'foreign', ...where, classes }] : [];
}

/** The expressions whose values end up in this one. */
function partsOf(node: ts.Expression): readonly ts.Expression[] | undefined {
  if (ts.isArrayLiteralExpression(node)) return node.elements;
  if (ts.isSpreadElement(node)) return [node.expression];
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (!ts.isObjectLiteralExpression(node)) return undefined;
  return node.properties.flatMap((property) => {
    if (ts.isPropertyAssignment(property)) return [property.initializer];
    if (ts.isSpreadAssignment(property)) return [property.expression];
    return ts.isShorthandPropertyAssignment(property) ? [property.name] : [];
  });
}

/** `SqlRepository<User>`, or a constant that was set to it. */
function instantiationFact(
  place: Place,
  node: ts.Expression,
  name: ts.Expression,
  symbol: ts.Symbol,
  { describes }: Treatment,
): TypeFact | undefined {
  const { checker, terms } = place.reader;
  const written = ts.isExpressionWithTypeArguments(node) ? node : constantValueOf(symbol);
  if (!written || !ts.isExpressionWithTypeArguments(written) || !written.typeArguments) return undefined;
  const cls = checker.getTypeAtLocation(written.expression).symbol;
  if (!classDeclarationOf(cls)) return undefined;
  const instance = checker.getTypeAtLocation(written).getConstructSignatures()[0]?.getReturnType();
  const args = written.typeArguments.map((arg) => terms.ofNode(arg, UNBOUND));
  const term = terms.reference(cls, args, instance ?? checker.getDeclaredTypeOfSymbol(cls), UNBOUND);
  if (term.bare) return undefined;

  const members: string[] = [];
  let root = name;
  for (; ts.isPropertyAccessExpression(root); root = unwrap(root.expression)) members.unshift(root.name.text);
  // Anything but a plain path would have to run now, and a key names its class later.
  const isPath = ts.isIdentifier(root) || root.kind === ts.SyntaxKind.ThisKeyword;
  if (!isPath || members.some((member) => member.startsWith('#'))) return undefined;
  const meaning = ts.SymbolFlags.Value | ts.SymbolFlags.Alias;
  const lookUp = (at: ts.Node): ts.Symbol | undefined => checker.resolveName(root.getText(), at, meaning, false);
  const local = !ts.isIdentifier(root) || lookUp(node) !== lookUp(node.getSourceFile());
  const described = describes ? foreignClassFact(place, cls) : undefined;
  return { ...typeFact(place, term), ref: { path: [root.getText(), ...members], local, described } };
}

function foreignClassFact(place: Place, symbol: ts.Symbol): ClassFact | undefined {
  const { reader } = place;
  const declaration = symbol.valueDeclaration;
  if (!declaration || ts.isParameter(declaration)) return undefined;
  const own = classDeclarationOf(symbol);
  if (own) return reader.isCompiled(own) ? undefined : classFact(place, own);

  const type = reader.checker.getTypeOfSymbol(symbol);
  const instance = type.getConstructSignatures()[0]?.getReturnType().symbol;
  // A value that is only typed as a class may hold a subclass, whose constructor is another.
  const isDeclared = symbol.flags & ts.SymbolFlags.Variable && isAmbient(declaration);
  if (!instance || !(isDeclared || constantValueOf(symbol) || symbol.name === instance.name)) return undefined;
  const cls = classDeclarationOf(type.symbol);
  if (cls) return reader.isCompiled(cls) ? undefined : classFact(place, cls);
  return constantValueOf(symbol) ? undefined : constructibleFact(place, type);
}
