/** The parameters and type parameters of a constructor or a factory. */
import ts from 'typescript';
import { flag, some, type ParameterFact, type TypeParameterFact } from '../facts/metadata';
import { objectOfDependencies } from './fields';
import { nameOf } from './syntax';
import type { Bindings, Term } from './term';
import { argumentFact, constraintFact, typeFact, type Place } from './types';

/** Stands each type parameter for itself, by its index. */
export function ownBindings(parameters: readonly ts.Type[]): Bindings {
  return new Map(
    parameters.map((type, value): [ts.Type, Term] => [type, { id: 'param', name: type.symbol.name, value }]),
  );
}

export function typeParameterFacts(place: Place, bindings: Bindings): readonly TypeParameterFact[] | undefined {
  const { terms } = place.reader;
  const facts = [...bindings.keys()].map(({ symbol }): TypeParameterFact => {
    const nodes = symbol.declarations?.filter(ts.isTypeParameterDeclaration) ?? [];
    const constraint = nodes.find((node) => node.constraint)?.constraint;
    const fallback = nodes.find((node) => node.default)?.default;
    return {
      name: symbol.name,
      constraint: constraint && constraintFact(place, terms.ofNode(constraint, bindings)),
      default: fallback && argumentFact(place, terms.defaultOf(fallback, bindings)),
    };
  });
  return some(facts);
}

export function parameterFacts(place: Place, signature: ts.Signature, bindings: Bindings): ParameterFact[] {
  return signature.parameters.flatMap((symbol): ParameterFact[] => {
    const node =
      symbol.valueDeclaration && ts.isParameter(symbol.valueDeclaration) ? symbol.valueDeclaration : undefined;
    const term = place.reader.terms.ofValue(symbol, bindings);
    if (node?.dotDotDotToken) {
      const spread = spreadTuple(place, symbol, term, bindings);
      if (spread) return spread;
    }
    return [
      {
        name: node ? nameOf(node) : symbol.name,
        type: typeFact(place, term),
        optional: flag(node?.questionToken ?? node?.initializer),
        rest: flag(node?.dotDotDotToken),
        ...(node && objectOfDependencies(place, node, bindings)),
      },
    ];
  });
}

/** `...args: [db: Db, log?: Logger]` is two parameters. */
function spreadTuple(place: Place, symbol: ts.Symbol, written: Term, bindings: Bindings): ParameterFact[] | undefined {
  const { checker, terms } = place.reader;
  const type = checker.getTypeOfSymbol(symbol);
  const term = written.id === 'tuple' || !checker.isTupleType(type) ? written : terms.ofType(type, bindings, true);
  if (term.id !== 'tuple') return undefined;
  const { labeledElementDeclarations: labels, minLength } = (type as ts.TupleTypeReference).target;
  return term.args!.map((arg, index) => {
    const label = labels?.[index];
    // The label of `ConstructorParameters<…>` is the original parameter, whose syntax still has its markers.
    const same =
      label?.type &&
      checker.getTypeFromTypeNode(label.type).getNonNullableType() ===
        checker.getTypeArguments(type as ts.TypeReference)[index].getNonNullableType();
    const optional = index >= minLength;
    const element = same ? terms.ofNode(label.type!, bindings) : optional && arg.id === 'Optional' ? arg.args![0] : arg;
    return { name: label && nameOf(label), type: typeFact(place, element), optional: flag(optional) };
  });
}

/** How many arguments a signature takes, unless that is open. */
export function arityOf(checker: ts.TypeChecker, { parameters }: ts.Signature): number | undefined {
  const last = parameters.at(-1);
  if (!last || !(last.valueDeclaration as ts.ParameterDeclaration | undefined)?.dotDotDotToken)
    return parameters.length;
  const type = checker.getTypeOfSymbol(last);
  const tuple = checker.isTupleType(type) ? (type as ts.TupleTypeReference).target : undefined;
  return tuple && !(tuple.combinedFlags & ts.ElementFlags.Variable)
    ? parameters.length - 1 + tuple.fixedLength
    : undefined;
}
