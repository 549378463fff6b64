/** What a class needs, and what it is. */
import ts from 'typescript';
import { METADATA_VERSION } from '../facts/format';
import { flag, some, type ClassFact } from '../facts/metadata';
import { hasClosedShape } from './closed-shape';
import { constructiblePropertyFacts, propertyFacts } from './properties';
import { inheritedParameterFacts } from './products';
import { arityOf, ownBindings, parameterFacts, typeParameterFacts } from './signatures';
import { accessOf, classDeclarationOf, hasModifier, initialised, isDisposer } from './syntax';
import type { Bindings } from './term';
import { typeParametersOf } from './type-parameters';
import { argumentFact, typeFact, type Place } from './types';

const { ModifierFlags } = ts;

type ConstructorFacts = Pick<ClassFact, 'parameters' | 'access' | 'overloaded'>;

export function classFact(place: Place, node: ts.ClassLikeDeclaration): ClassFact {
  const { checker, identities, wires } = place.reader;
  const symbol = symbolOf(checker, node);
  const own = declarationFact(place, node, [node]);
  const constructor = checker.getTypeOfSymbol(symbol);
  const signatures = constructor.getConstructSignatures();
  const hasWire = wires && signatures.length === 1 && !own.abstract && hasClosedShape(checker, node);
  const inherits = !own.parameters && node.heritageClauses !== undefined;
  return {
    ...own,
    ...instanceFacts(place, symbol),
    unique: identities.ofType(symbol).unique,
    inheritedParameters: inherits
      ? inheritedParameterFacts(place, constructor, bindingsOf(checker, symbol))
      : undefined,
    wire: hasWire ? arityOf(checker, signatures[0]) : undefined,
  };
}

/** A class that is declared as a variable with a construct signature, as those of the standard library are. */
export function constructibleFact(place: Place, type: ts.Type): ClassFact | undefined {
  const { identities } = place.reader;
  const signatures = type.getConstructSignatures();
  const instances = new Set(signatures.map((signature) => signature.getReturnType().symbol));
  const [symbol] = instances;
  if (instances.size !== 1 || !(symbol?.flags & ts.SymbolFlags.Interface)) return undefined;
  const { id, name } = identities.ofType(symbol);
  const longest = longestOf(signatures);
  const bindings = ownBindings(longest.typeParameters ?? []);
  return {
    $tenon: METADATA_VERSION,
    id,
    name,
    ...place.reader.locate(longest.declaration ?? symbol.declarations![0]),
    typeParameters: typeParameterFacts(place, bindings),
    parameters: parameterFacts(place, longest, bindings),
    overloaded: flag(signatures.length > 1),
    ...constructiblePropertyFacts(place, type, longest, bindings),
    ...instanceFacts(place, symbol),
  };
}

function symbolOf(checker: ts.TypeChecker, node: ts.ClassLikeDeclaration): ts.Symbol {
  // A class with no name has its symbol on the keyword.
  const keyword = (): ts.Node => node.getChildren().find(({ kind }) => kind === ts.SyntaxKind.ClassKeyword)!;
  return checker.getSymbolAtLocation(node.name ?? keyword())!;
}

function bindingsOf(checker: ts.TypeChecker, symbol: ts.Symbol): Bindings {
  return ownBindings(typeParametersOf(symbol).map((parameter) => checker.getTypeAtLocation(parameter)));
}

/** What the class itself declares. This is all that is needed of a base. */
function declarationFact(place: Place, node: ts.ClassLikeDeclaration, heirs: readonly ts.Node[]): ClassFact {
  const { reader } = place;
  const { checker } = reader;
  const symbol = symbolOf(checker, node);
  const { id, name } = reader.identities.ofType(symbol);
  const bindings = bindingsOf(checker, symbol);
  const clause = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  const bases = clause ? reader.heritage.basesOf(clause, bindings) : [];
  const parent = bases.length === 1 ? bases[0] : undefined;
  const base = classDeclarationOf(parent?.symbol);
  const describe = (cls: ts.ClassLikeDeclaration): ClassFact | undefined =>
    reader.isCompiled(cls) || heirs.includes(cls) ? undefined : declarationFact(place, cls, [...heirs, cls]);
  return {
    $tenon: METADATA_VERSION,
    id,
    name,
    ...reader.locate(node.name ?? initialised(node) ?? node),
    abstract: flag(hasModifier(node, ModifierFlags.Abstract)),
    typeParameters: typeParameterFacts(place, bindings),
    baseArgs: base && some(parent!.args?.map((arg) => argumentFact(place, arg))),
    base: base && describe(base),
    ...constructorFacts(place, node, bindings, clause !== undefined),
    ...propertyFacts(place, node, symbol, bindings, describe),
  };
}

function instanceFacts(
  place: Place,
  symbol: ts.Symbol,
): Pick<ClassFact, 'supers' | 'members' | 'disposable' | 'incomplete'> {
  const { checker, heritage, terms } = place.reader;
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  const bindings = bindingsOf(checker, symbol);
  const own = terms.reference(symbol, [...bindings.values()], type, bindings);
  const supers = heritage.supersOf(own);
  return {
    supers: some(supers.map((parent) => typeFact(place, parent))),
    members: some(heritage.membersOf(type)),
    disposable: flag(type.getProperties().some(isDisposer)),
    incomplete: flag(heritage.isIncomplete([own, ...supers])),
  };
}

function constructorFacts(
  place: Place,
  node: ts.ClassLikeDeclaration,
  bindings: Bindings,
  derived: boolean,
): ConstructorFacts {
  const { checker } = place.reader;
  const all = node.members.filter(ts.isConstructorDeclaration);
  if (all.length === 0) return {};
  const access = accessOf(all[0]);
  const visible = all.length > 1 ? all.filter(({ body }) => !body) : all;
  if (derived && !access && visible.length === 1 && passesOn(checker, visible[0])) return {};
  const implementation = visible.length > 1 && all.find(({ body }) => body);
  const signatures = (implementation ? [implementation] : visible).map((each) =>
    checker.getSignatureFromDeclaration(each)!,
  );
  return {
    parameters: parameterFacts(place, longestOf(signatures), bindings),
    access,
    overloaded: flag(visible.length > 1),
  };
}

function longestOf(signatures: readonly ts.Signature[]): ts.Signature {
  return signatures.reduce((a, b) => (b.parameters.length > a.parameters.length ? b : a));
}

/** Whether it is `constructor(...args: any[])`, which a mixin must have. */
function passesOn(checker: ts.TypeChecker, { parameters }: ts.ConstructorDeclaration): boolean {
  if (parameters.length !== 1 || !parameters[0].dotDotDotToken) return false;
  const type = checker.getTypeAtLocation(parameters[0]);
  const element = checker.isArrayType(type) ? checker.getTypeArguments(type as ts.TypeReference)[0] : type;
  return (element.flags & ts.TypeFlags.Any) !== 0;
}
