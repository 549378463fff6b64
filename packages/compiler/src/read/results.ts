/** What a factory is known to make. Tenon does not build that, so no record of a class says what it implements. */
import type ts from 'typescript';
import { some, type CallFact } from '../facts/metadata';
import { GLOBAL } from './identity';
import { hasUnresolved, textOf, type Bindings, type Term } from './term';
import { typeFact, type Place } from './types';

/** What a function gives once it is awaited. For a type parameter that is its constraint: the `T` of `I extends T`. */
export function resultOf(checker: ts.TypeChecker, signature: ts.Signature): ts.Type | undefined {
  const awaited = checker.getAwaitedType(signature.getReturnType());
  return awaited && (checker.getBaseConstraintOfType(awaited) ?? awaited).getNonNullableType();
}

/** The signatures that the first argument of a call has to fit, before anything is inferred from that argument. */
export function wantedSignatures(checker: ts.TypeChecker, callee: ts.Expression): readonly ts.Signature[] {
  const [first] = checker.getTypeAtLocation(callee).getNonNullableType().getCallSignatures().at(0)?.parameters ?? [];
  return first ? checker.getTypeOfSymbol(first).getCallSignatures() : [];
}

/** `wanted` are the signatures that the factory has to fit, whose result is the key. */
export function resultFacts(
  place: Place,
  signature: ts.Signature,
  wanted: readonly ts.Signature[],
  bindings: Bindings,
): CallFact['gives'] {
  const { checker, heritage, terms } = place.reader;
  const partsOf = (type: ts.Type | undefined): Term[] =>
    (type?.isIntersection() ? type.types : [type])
      .filter((part) => part?.symbol ?? part?.aliasSymbol)
      .filter((part) => part!.aliasSymbol ?? !part!.symbol.name.startsWith('__'))
      .map((part) => terms.ofType(part!, bindings))
      .filter(({ id }) => id.includes('#') && !id.startsWith(`${GLOBAL}#`));

  const own = resultOf(checker, signature);
  // A factory that may hand back what it was given makes nothing new.
  if (signature.parameters.some((each) => checker.getTypeOfSymbol(each).getNonNullableType() === own)) return undefined;
  const [made, keys] = [partsOf(own), wanted.flatMap((each) => partsOf(resultOf(checker, each)))];
  const all = [...made, ...[...made, ...keys].flatMap((term) => heritage.supersOf(term))];
  const byText = new Map(all.filter((term) => !hasUnresolved(term)).map((term) => [textOf(term), term]));
  for (const key of keys) byText.delete(textOf(key));
  return some([...byText.values()].map((term) => typeFact(place, term)));
}
