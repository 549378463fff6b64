/** The properties of a class, which the property guard offers to a selector. */
import ts from 'typescript';
import { flag, some, type ClassFact, type PropertyFact, type RefFact } from '../facts/metadata';
import { accessOf, classDeclarationOf, hasModifier, isAmbient, symbolAt } from './syntax';
import { UNBOUND, unresolved, type Bindings, type Term } from './term';
import { propertyTypeFact, type Place } from './types';

const { ModifierFlags, SymbolFlags, TypeFlags } = ts;

type PropertyFacts = Pick<ClassFact, 'properties' | 'inherited' | 'mixedIn' | 'redeclared'>;

/** One property, and the class or interface whose record it goes in. */
interface Subject {
  readonly symbol: ts.Symbol;
  readonly isStatic: boolean;
  readonly holder: ts.Node;
}

/** `describe` gives the record of a base class that is not compiled. */
export function propertyFacts(
  place: Place,
  node: ts.ClassLikeDeclaration,
  symbol: ts.Symbol,
  bindings: Bindings,
  describe: (base: ts.ClassLikeDeclaration) => ClassFact | undefined,
): PropertyFacts {
  const { checker } = place.reader;
  const base = baseOf(checker, node);
  const own = ownProperties(checker, node, symbol, base);
  const factOf = (subject: Subject): PropertyFact => propertyFact(place, subject, bindings);
  const facts = { properties: some(own.map(factOf)), redeclared: some(redeclaredNames(checker, node, base)) };
  // A plain base class has a record of its own.
  if (!base || isClassValue(base.constructor)) return facts;
  // What a type parameter stands for is known only to the heirs of a mixin, and what `any` stands for to nobody.
  if (!isKnown(base.constructor)) return { ...facts, mixedIn: [] };

  const subjects = (type: ts.Type, isStatic: boolean): Subject[] =>
    fieldsOf(place.reader.program, type).map((each) => ({ symbol: each, isStatic, holder: node }));
  const inherited = [...subjects(base.instance, false), ...subjects(base.constructor, true)];
  const mixedIn = partsOf(base.constructor).flatMap((part) => {
    const declaration = isClassValue(part) ? classDeclarationOf(part.symbol) : undefined;
    const data = declaration?.name && describe(declaration);
    return data ? [{ data, ref: refTo(place, part.symbol) }] : [];
  });
  return { ...facts, inherited: inherited.map(factOf), mixedIn: some(mixedIn) };
}

/** The properties of a class that is declared as a variable with a construct signature. */
export function constructiblePropertyFacts(
  place: Place,
  constructor: ts.Type,
  signature: ts.Signature,
  bindings: Bindings,
): Pick<ClassFact, 'properties'> {
  const instance = signature.getReturnType();
  const holder = signature.declaration ?? instance.symbol.declarations![0];
  const factsOf = (type: ts.Type, isStatic: boolean): PropertyFact[] =>
    fieldsOf(place.reader.program, type).map((symbol) => propertyFact(place, { symbol, isStatic, holder }, bindings));
  return { properties: some([...factsOf(instance, false), ...factsOf(constructor, true)]) };
}

/** The properties of a type as they are seen at one place, with all its type arguments filled in. */
export function seenProperties(place: Place, type: ts.Type, holder: ts.Node): PropertyFact[] {
  const subjects = fieldsOf(place.reader.program, type).map((symbol) => ({ symbol, isStatic: false, holder }));
  return subjects.map((subject) => propertyFact(place, subject, UNBOUND));
}

interface Base {
  readonly constructor: ts.Type;
  readonly instance: ts.Type;
}

function baseOf(checker: ts.TypeChecker, node: ts.ClassLikeDeclaration): Base | undefined {
  const clause = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  if (!clause) return undefined;
  return { constructor: checker.getTypeAtLocation(clause.expression), instance: checker.getTypeAtLocation(clause) };
}

function partsOf(type: ts.Type): readonly ts.Type[] {
  return type.isIntersection() ? type.types : [type];
}

/** Whether it is `typeof C`, for a class whose members do not depend on the function that it stands in. */
function isClassValue(type: ts.Type): boolean {
  const instantiated = ((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Instantiated) !== 0;
  return (type.flags & TypeFlags.Object) !== 0 && classDeclarationOf(type.symbol) !== undefined && !instantiated;
}

function isKnown(constructor: ts.Type): boolean {
  return partsOf(constructor).every(({ flags }) => !(flags & (TypeFlags.Any | TypeFlags.Instantiable)));
}

/** What the class declares, and then what interfaces that merge with it add, with all that those extend. */
function ownProperties(
  checker: ts.TypeChecker,
  node: ts.ClassLikeDeclaration,
  symbol: ts.Symbol,
  base: Base | undefined,
): Subject[] {
  const subjects = new Map<unknown, Subject>();
  for (const member of node.members) {
    if (!ts.isPropertyDeclaration(member) && !ts.isAccessor(member)) continue;
    const own = checker.getSymbolAtLocation(member.name);
    // A declaration file has `#private;` in place of all such members.
    if (!own || (own.name === '#private' && node.getSourceFile().isDeclarationFile)) continue;
    const isStatic = hasModifier(member, ModifierFlags.Static);
    // A getter and a setter have a symbol each, if the checker cannot tell what their name is.
    const id = own.escapedName === ts.InternalSymbolName.Computed ? `${isStatic}${member.name.getText()}` : own;
    if (!subjects.has(id) || ts.isSetAccessor(member)) subjects.set(id, { symbol: own, isStatic, holder: node });
  }

  // In JavaScript, assignments to `this` declare properties too.
  const hasMore = symbol.declarations!.some(ts.isInterfaceDeclaration) || node.flags & ts.NodeFlags.JavaScriptFile;
  if (!hasMore) return [...subjects.values()];
  const ofBase = new Set(base?.instance.getProperties().flatMap((each) => each.declarations ?? []));
  const isAdded = ({ flags, declarations = [] }: ts.Symbol): boolean =>
    !(flags & SymbolFlags.Method) &&
    !declarations.some((each) => each.parent === node || ofBase.has(each) || isParameterOf(node, each));
  const added = checker.getDeclaredTypeOfSymbol(symbol).getProperties().filter(isAdded);
  return [...subjects.values(), ...added.map((each) => ({ symbol: each, isStatic: false, holder: node }))];
}

function isParameterOf(node: ts.ClassLikeDeclaration, declaration: ts.Declaration): boolean {
  return ts.isParameter(declaration) && declaration.parent.parent === node;
}

/** The inherited properties that the constructor declares again, and so sets itself. */
function redeclaredNames(checker: ts.TypeChecker, node: ts.ClassLikeDeclaration, base: Base | undefined): string[] {
  if (!base) return [];
  return node.members
    .filter(ts.isConstructorDeclaration)
    .flatMap((constructor) =>
      constructor.parameters.filter((each) => ts.isParameterPropertyDeclaration(each, constructor)),
    )
    .map(({ name }) => name.getText())
    .filter((name) => checker.getPropertyOfType(base.instance, name));
}

/** The members of a type, but for methods, parameter properties and those of the standard library. */
function fieldsOf(program: ts.Program, type: ts.Type): ts.Symbol[] {
  const isStandard = (node: ts.Node): boolean => program.isSourceFileDefaultLibrary(node.getSourceFile());
  return type.getProperties().filter(({ flags, name, declarations = [] }) => {
    if (flags & (SymbolFlags.Method | SymbolFlags.Prototype) || name === 'prototype' || name === '#private')
      return false;
    const isField = (node: ts.Node): boolean =>
      !isStandard(node) && !ts.isParameter(node) && !ts.isMethodDeclaration(node) && !ts.isMethodSignature(node);
    return declarations.length === 0 || declarations.some(isField);
  });
}

function propertyFact(place: Place, { symbol, isStatic, holder }: Subject, bindings: Bindings): PropertyFact {
  const { reader } = place;
  const declarations = symbol.declarations ?? [];
  // What counts is how the property is set.
  const setter = symbol.flags & SymbolFlags.Accessor ? declarations.find(ts.isSetAccessor) : undefined;
  const declaration = setter ?? symbol.valueDeclaration;
  const name = declarations[0] && ts.getNameOfDeclaration(declarations[0]);
  const computed = /^__(@|computed$)/.test(symbol.escapedName as string) && name && ts.isComputedPropertyName(name);
  const { file, line } = reader.locate(name ?? holder);
  return {
    name: computed ? name.getText() : symbol.name,
    computed: flag(computed),
    ref: computed ? keyRef(place, name) : undefined,
    type: propertyTypeFact(place, typeOf(place, symbol, declaration, bindings)),
    file: file === reader.locate(holder).file ? undefined : file,
    line,
    access: declaration && accessOf(declaration),
    static: flag(isStatic),
    readonly: flag(isReadonly(symbol)),
    getterOnly: flag((symbol.flags & SymbolFlags.Accessor) === SymbolFlags.GetAccessor),
    optional: flag(symbol.flags & SymbolFlags.Optional),
  };
}

/** A member of a mapped type or an intersection has no modifier to read, and the checker's flag for it is not public. */
function isReadonly(symbol: ts.Symbol): boolean {
  const { getCheckFlags, CheckFlags } = ts as unknown as {
    getCheckFlags(symbol: ts.Symbol): number;
    CheckFlags: { Readonly: number };
  };
  const { valueDeclaration } = symbol;
  if (valueDeclaration && hasModifier(valueDeclaration, ModifierFlags.Readonly)) return true;
  return (getCheckFlags(symbol) & CheckFlags.Readonly) !== 0;
}

function typeOf(place: Place, symbol: ts.Symbol, declaration: ts.Declaration | undefined, bindings: Bindings): Term {
  const { terms } = place.reader;
  const written = declaration && annotationOf(declaration);
  if (!written) {
    const isHidden = declaration && isAmbient(declaration) && accessOf(declaration) === 'private';
    return isHidden
      ? unresolved('(hidden)', 'a declaration file leaves out the type of a private member')
      : terms.ofValue(symbol, bindings);
  }
  const term = terms.ofNode(written, bindings);
  // The annotation may name a type parameter of a base or a mixin, for which the checker has the argument.
  const isInstantiated = symbol.flags & SymbolFlags.Transient && hasPart(term, 'unresolved');
  return isInstantiated ? fillIn(term, terms.ofValue(symbol, bindings)) : term;
}

function annotationOf(declaration: ts.Declaration): ts.TypeNode | undefined {
  if (ts.isSetAccessor(declaration)) return declaration.parameters[0]?.type;
  const isField = ts.isPropertyDeclaration(declaration) || ts.isPropertySignature(declaration);
  return isField || ts.isGetAccessor(declaration) ? declaration.type : undefined;
}

function hasPart(term: Term, id: string): boolean {
  return term.id === id || (term.args?.some((arg) => hasPart(arg, id)) ?? false);
}

/** Takes from the checker's type what the annotation leaves open. The checker forgets `Named`, so that is kept. */
function fillIn(written: Term, checked: Term): Term {
  if (!hasPart(written, 'unresolved')) return written;
  if (!hasPart(written, 'Named')) return checked.id === 'unresolved' && written.id === 'unresolved' ? written : checked;
  if (written.id === 'Named') return { ...written, args: [fillIn(written.args![0], checked)] };
  if (written.id !== checked.id || written.args!.length !== checked.args?.length) return written;
  return { ...written, args: written.args!.map((arg, i) => fillIn(arg, checked.args![i])) };
}

function refTo({ reader, at }: Place, symbol: ts.Symbol): RefFact | undefined {
  return reader.valuesIn(at.getSourceFile()).refTo(symbol, at);
}

/** How to get the symbol or string that a computed name stands for, if the file has it as a value. */
function keyRef(place: Place, { expression }: ts.ComputedPropertyName): RefFact | undefined {
  const { checker } = place.reader;
  const within = (node: ts.Expression): RefFact | undefined => {
    if (ts.isIdentifier(node) && node.text === 'Symbol' && node !== expression) return globalSymbol(place);
    const symbol = ts.isIdentifier(node) || ts.isPropertyAccessExpression(node) ? symbolAt(checker, node) : undefined;
    const direct = symbol && refTo(place, symbol);
    if (direct || !ts.isPropertyAccessExpression(node) || !ts.isIdentifier(node.name)) return direct;
    const object = within(node.expression);
    return object && { ...object, path: [...object.path, node.name.text] };
  };
  return within(expression);
}

function globalSymbol({ reader, at }: Place): RefFact | undefined {
  const declaration = reader.checker.resolveName('Symbol', at, SymbolFlags.Value, false)?.valueDeclaration;
  return declaration && isAmbient(declaration) ? { path: ['Symbol'] } : undefined;
}
