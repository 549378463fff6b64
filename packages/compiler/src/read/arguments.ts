/** The classes among the arguments of a tagged call that would lose something on their way to the container. */
import ts from 'typescript';
import type { RefFact, TypeFact } from '../facts/metadata';
import type { Site } from '../facts/sites';
import { descriptionOf, notesOn } from './notes';
import { classDeclarationOf, constantValueOf, followImports, symbolAt, unwrap } from './syntax';
import { UNBOUND } from './term';
import { typeFact, type Place } from './types';

interface Treatment {
  /** The core is told what it could not see from a class itself. */
  readonly takesNotes: boolean;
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
  const notes = treatment.takesNotes ? notesOnValue(place, symbol) : [];
  return notes.length > 0 ? [{ kind: 'noted', ...where, notes }] : [];
}

/** The notes on a class, or on the classes of a namespace. */
function notesOnValue(place: Place, symbol: ts.Symbol): Extract<Site, { kind: 'noted' }>['notes'] {
  const { checker } = place.reader;
  const own = notesOn(place, symbol);
  if (own.length > 0 || !(symbol.flags & ts.SymbolFlags.ValueModule) || classDeclarationOf(symbol)) return own;
  return checker
    .getExportsOfModule(symbol)
    .flatMap((member) =>
      notesOn(place, followImports(checker, member)).map((note) => ({ ...note, member: member.name })),
    );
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
  { takesNotes }: Treatment,
): TypeFact | undefined {
  const { checker, terms } = place.reader;
  const written = ts.isExpressionWithTypeArguments(node) ? node : constantValueOf(symbol);
  if (!written || !ts.isExpressionWithTypeArguments(written) || !written.typeArguments) return undefined;
  const cls = checker.getTypeAtLocation(written.expression).symbol;
  if (!classDeclarationOf(cls)) return undefined;
  const instance = checker.getTypeAtLocation(written).getConstructSignatures()[0]?.getReturnType();
  const args = written.typeArguments.map((arg) => terms.ofNode(arg, UNBOUND));
  const term = terms.reference(cls, args, instance ?? checker.getDeclaredTypeOfSymbol(cls), UNBOUND);
  const ref = term.bare ? undefined : refThrough(checker, name);
  return ref && { ...typeFact(place, term), ref: { ...ref, note: takesNotes ? descriptionOf(place, cls) : undefined } };
}

/** Undefined for anything but a plain path, which would have to run now, while a key names its class later. */
function refThrough(checker: ts.TypeChecker, name: ts.Expression): RefFact | undefined {
  const members: string[] = [];
  let root = name;
  for (; ts.isPropertyAccessExpression(root); root = unwrap(root.expression)) members.unshift(root.name.text);
  const isPath = ts.isIdentifier(root) || root.kind === ts.SyntaxKind.ThisKeyword;
  if (!isPath || members.some((member) => member.startsWith('#'))) return undefined;
  const meaning = ts.SymbolFlags.Value | ts.SymbolFlags.Alias;
  const lookUp = (at: ts.Node): ts.Symbol | undefined => checker.resolveName(root.getText(), at, meaning, false);
  const local = !ts.isIdentifier(root) || lookUp(name) !== lookUp(name.getSourceFile());
  return { path: [root.getText(), ...members], local };
}
