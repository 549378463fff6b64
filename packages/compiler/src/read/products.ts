/** Classes that a function makes. Inside the function its type parameters are erased, but its callers know them. */
import ts from 'typescript';
import type { ParameterFact } from '../facts/metadata';
import { parameterFacts } from './signatures';
import type { Bindings } from './term';
import { isInGenericFunction } from './type-parameters';
import type { Place } from './types';

/** The parameters of a constructor as the checker sees them here, if its own record cannot have them all. */
export function inheritedParameterFacts(
  place: Place,
  constructor: ts.Type,
  bindings: Bindings,
): readonly ParameterFact[] | undefined {
  const signatures = constructor.getConstructSignatures();
  const declaration = signatures.length === 1 ? signatures[0].declaration : undefined;
  if (!declaration || (ts.isConstructorDeclaration(declaration) && !isInGenericFunction(declaration))) return undefined;
  const parameters = parameterFacts(place, signatures[0], bindings);
  // The `...args: any[]` of a mixin says nothing.
  const isTelling = parameters.some(({ rest, type }) => !rest || type.args?.[0].id !== 'unresolved');
  return isTelling ? parameters : undefined;
}
