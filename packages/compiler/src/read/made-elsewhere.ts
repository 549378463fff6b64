/** What a call tells of an object that Tenon does not build, and whose properties are therefore at risk. */
import ts from 'typescript';
import { some, type CallFact } from '../facts/metadata';
import { classFact } from './classes';
import { seenProperties } from './properties';
import { classDeclarationOf, symbolAt, unwrap } from './syntax';
import type { Place } from './types';

/** The type of the argument of `buildUp`, unless its class has a record that says it all. */
export function instanceFact(place: Place, argument: ts.Expression): CallFact['instance'] {
  const { reader } = place;
  const written = reader.checker.getTypeAtLocation(argument);
  const type = reader.checker.getBaseConstraintOfType(written) ?? written;
  const cls = classDeclarationOf(type.symbol);
  if (cls && reader.isCompiled(cls) && !cls.typeParameters) return undefined;
  const mixedIn = (type.isIntersection() ? type.types : [type]).flatMap(({ symbol }) => {
    const part = classDeclarationOf(symbol);
    if (!part?.name || reader.isCompiled(part)) return [];
    const ref = reader.valuesIn(place.at.getSourceFile()).refTo(symbol, place.at);
    return [{ data: classFact(place, part), ref }];
  });
  const inherited = some(seenProperties(place, type, argument));
  return inherited || mixedIn.length ? { inherited, mixedIn: some(mixedIn) } : undefined;
}

/** The class of a factory that does nothing with its object but return it, as in `() => new Page()`. */
export function constructedFact({ reader, at }: Place, fn: ts.Expression): CallFact['constructs'] {
  if (!ts.isArrowFunction(fn) && !ts.isFunctionExpression(fn)) return undefined;
  const last = ts.isBlock(fn.body) ? fn.body.statements.at(-1) : undefined;
  const result = ts.isBlock(fn.body) ? last && ts.isReturnStatement(last) && last.expression : fn.body;
  const made = result && unwrap(result);
  const symbol = made && ts.isNewExpression(made) && symbolAt(reader.checker, unwrap(made.expression));
  const ref = symbol ? reader.valuesIn(at.getSourceFile()).refTo(symbol, at) : undefined;
  return ref && { ref };
}
