/** What a factory is known to make. Tenon does not build that, so no record of a class says what it implements. */
import type ts from 'typescript';
import { some, type CallFact } from '../facts/metadata';
import { GLOBAL } from './identity';
import { hasUnresolved, textOf, type Bindings, type Term } from './term';
import { typeFact, type Place } from './types';

/** `wanted` are the signatures that the factory has to fit, whose result is the key. */
export function resultFacts(
  place: Place,
  signature: ts.Signature,
  wanted: readonly ts.Signature[],
  bindings: Bindings,
): CallFact['gives'] {
  const { checker, heritage, terms } = place.reader;
  const resultOf = (each: ts.Signature): ts.Type | undefined =>
    checker.getAwaitedType(each.getReturnType())?.getNonNullableType();
  const partsOf = (type: ts.Type | undefined): Term[] =>
    (type?.isIntersection() ? type.types : [type])
      .filter((part) => part?.symbol ?? part?.aliasSymbol)
      .filter((part) => part!.aliasSymbol ?? !part!.symbol.name.startsWith('__'))
      .map((part) => terms.ofType(part!, bindings))
      .filter(({ id }) => id.includes('#') && !id.startsWith(`${GLOBAL}#`));

  const own = resultOf(signature);
  // A factory that may hand back what it was given makes nothing new.
  if (signature.parameters.some((each) => checker.getTypeOfSymbol(each).getNonNullableType() === own)) return undefined;
  const [made, keys] = [partsOf(own), wanted.map(resultOf).flatMap(partsOf)];
  const all = [...made, ...[...made, ...keys].flatMap((term) => heritage.supersOf(term))];
  const byText = new Map(all.filter((term) => !hasUnresolved(term)).map((term) => [textOf(term), term]));
  for (const key of keys) byText.delete(textOf(key));
  return some([...byText.values()].map((term) => typeFact(place, term)));
}
