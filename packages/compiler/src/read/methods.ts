/** The signature of the method that a `@tenonCall method` decorator stands on. */
import ts from 'typescript';
import { flag, type CallFact } from '../facts/metadata';
import { resultFacts } from './results';
import { ownBindings, parameterFacts, typeParameterFacts } from './signatures';
import { typeFact, type Place } from './types';

type MethodFacts = Pick<CallFact, 'parameters' | 'typeParameters' | 'returns' | 'async' | 'gives'>;

/** Nothing, if the call is not itself the decorator of a method. */
export function methodFacts(place: Place, call: ts.Node): MethodFacts {
  const { checker, terms } = place.reader;
  const method = ts.isDecorator(call.parent) ? call.parent.parent : undefined;
  if (!method || !ts.isMethodDeclaration(method)) return {};
  const signature = checker.getSignatureFromDeclaration(method)!;
  const bindings = ownBindings(signature.typeParameters ?? []);
  const type = signature.getReturnType();
  const isAsync = (type.isUnion() ? type.types : [type]).some((each) => each.getProperty('then'));

  // The syntax comes first, since it still has the aliases and markers.
  let result = method.type ? terms.ofNode(method.type, bindings) : terms.ofType(type, bindings);
  if (isAsync)
    result = result.id === 'Promise' ? result.args![0] : terms.ofType(checker.getAwaitedType(type) ?? type, bindings);
  return {
    parameters: parameterFacts(place, signature, bindings),
    typeParameters: typeParameterFacts(place, bindings),
    returns: typeFact(place, result),
    async: flag(isAsync),
    gives: resultFacts(place, signature, [signature], bindings),
  };
}
