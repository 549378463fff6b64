/** What a file knows of a class that it passes to Tenon, and that the core cannot see from the class itself. */
import ts from 'typescript';
import { some, type ClassFact, type NoteFact, type TypeFact } from '../facts/metadata';
import { classFact, constructibleFact } from './classes';
import { inheritedParameterFacts } from './products';
import { classDeclarationOf, constantValueOf, holdsProduct, isAmbient, originalConstant } from './syntax';
import { UNBOUND, type Term } from './term';
import { identityFact, typeFact, type Place } from './types';

export function notesOn(place: Place, symbol: ts.Symbol): NoteFact[] {
  const notes = [descriptionOf(place, symbol), importNote(place, symbol), holderNote(place, symbol)];
  return notes.filter((note) => note !== undefined);
}

/** The record of a class that was not compiled. */
export function descriptionOf(place: Place, symbol: ts.Symbol): NoteFact | undefined {
  const data = uncompiledClassFact(place, symbol);
  return data && { kind: 'described', id: data.id, data };
}

function uncompiledClassFact(place: Place, symbol: ts.Symbol): ClassFact | undefined {
  const { reader } = place;
  const describe = (cls: ts.ClassLikeDeclaration): ClassFact | undefined =>
    reader.isCompiled(cls) ? undefined : classFact(place, cls);
  const declaration = symbol.valueDeclaration;
  if (!declaration || ts.isParameter(declaration)) return undefined;
  const own = classDeclarationOf(symbol);
  if (own) return describe(own);

  const type = reader.checker.getTypeOfSymbol(symbol);
  if (!isExactly(symbol, type)) return undefined;
  const cls = classDeclarationOf(type.symbol);
  if (cls) return describe(cls);
  return constantValueOf(symbol) ? undefined : constructibleFact(place, type);
}

/** A value that is only typed as a class may hold a subclass, whose constructor is another. */
function isExactly(symbol: ts.Symbol, type: ts.Type): boolean {
  const instance = type.getConstructSignatures()[0]?.getReturnType().symbol;
  if (!instance) return false;
  const isDeclared = (symbol.flags & ts.SymbolFlags.Variable) !== 0 && isAmbient(symbol.valueDeclaration!);
  return isDeclared || constantValueOf(symbol) !== undefined || symbol.name === instance.name;
}

/** A test can replace any class from another file with a mock. */
function importNote(place: Place, symbol: ts.Symbol): NoteFact | undefined {
  const { reader, at } = place;
  const cls = classDeclarationOf(symbol);
  if (!cls || cls.getSourceFile() === at.getSourceFile() || !reader.isCompiled(cls)) return undefined;
  const { id, name } = reader.identities.ofType(symbol);
  const own = reader.terms.ofType(reader.checker.getDeclaredTypeOfSymbol(symbol), UNBOUND);
  const supers = reader.heritage.supersOf(own).map((parent) => identityFact(place, parent));
  return { kind: 'imported', id, data: { name, ...reader.locate(cls.name ?? cls), supers: some(supers) } };
}

function holderNote(place: Place, symbol: ts.Symbol): NoteFact | undefined {
  const { checker, identities, terms } = place.reader;
  const holder = originalConstant(checker, symbol);
  if (!holdsProduct(checker, holder)) return undefined;
  const constructor = checker.getTypeOfSymbol(holder);
  const [signature] = constructor.getConstructSignatures();
  // The type parameters of a generic class are its own, and its record has them.
  const instance = signature.typeParameters ? undefined : terms.ofType(signature.getReturnType(), UNBOUND);
  const { id, name } = identities.ofValue(holder);
  const isOfClass = instance?.detail && classDeclarationOf(instance.symbol);
  const data = {
    name,
    ...place.reader.locate(holder.valueDeclaration!),
    supers: instance && some(supersOf(place, instance)),
    inheritedParameters: instance && inheritedParameterFacts(place, constructor, UNBOUND),
    detail: isOfClass ? identityFact(place, instance.detail!) : undefined,
  };
  return { kind: 'held', id, data };
}

function supersOf(place: Place, instance: Term): TypeFact[] {
  const parts = instance.id === 'intersection' ? instance.args! : [instance];
  return parts.flatMap((part) => place.reader.heritage.supersOf(part)).map((parent) => typeFact(place, parent));
}
