/** All that this folder needs of the layers below it, beyond the public API of containers and scopes. */
import { createError as createCoreError, type TenonError } from '../diagnostics/error';
import { kindOf as kindOfValue } from '../diagnostics/kind-of';
import type { Code } from '../diagnostics/diagnostic';
import type { SourceLocation } from '../model/metadata';
import { takeCall as takeCallData } from '../read/requests';
import { isThenable as hasThen } from '../runtime/members';

export { foundControllers, markController, type FoundController } from '../container/controllers';
export {
  checkDependency,
  endScope,
  enterScope,
  holdsOn,
  setterFor,
  verifyExcept,
  watchHolds,
} from '../container/extensions';
export { unregisteredClass, unregisteredFactory, unregisteredPart } from '../container/unregistered';
export { ANY_VALUE, A_FUNCTION, checkOptions, type OptionRule } from '../diagnostics/options';
export type { CallData } from '../model/metadata';
export { SCOPE_VALUE } from '../read/classes';
export { toClass, toFunction } from '../read/requests';

/** Makes an error in Tenon's format, from what is wrong and how to fix it. Each is a sentence in lower case. */
export function createError(code: Code, message: string, fix: string, location?: SourceLocation): TenonError {
  return createCoreError(code, message, fix, location);
}

/** Names the kind of a value for a message, such as `a string`. It never shows the value, which may be a secret. */
export function kindOf(value: unknown): string {
  return kindOfValue(value);
}

/**
 * Removes from `args` the record that the compiler appends to the call of a function tagged `tenonCall`, and returns
 * it. The record is the call's location. {@link Injection} reads the types of a function's parameters from it.
 * With the tag `tenonArity`, it also says how many parameters the handler was written with, if that can be told.
 */
export function takeCall(args: unknown[]): (SourceLocation & { readonly arity?: number }) | undefined {
  return takeCallData(args);
}

/** Whether a value has to be awaited. `RequestScopes.open` and `Injection.resolve` give a promise only if they must. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return hasThen(value);
}
