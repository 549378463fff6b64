import type { SourceLocation } from '../model/metadata';
import type { Code, Diagnostic } from './diagnostic';
import { toDiagnostic } from './fault';
import { formatReport } from './format';

const BRAND = Symbol.for('tenon.error');

/** All that Tenon throws. `instanceof` works across copies of the package. */
export class TenonError extends Error {
  /** The code of the first diagnostic. */
  readonly code: Code;
  /** Every fault that was found. */
  declare readonly diagnostics: readonly Diagnostic[];
  /** On `disposal-failed`: what each disposer threw. */
  declare readonly errors?: readonly unknown[];

  /** Needs at least one diagnostic. The message is made from them. */
  constructor(
    diagnostics: readonly Diagnostic[],
    options: { readonly cause?: unknown; readonly errors?: readonly unknown[] } = {},
  ) {
    super(formatReport(diagnostics), options);
    this.code = diagnostics[0].code;
    // Not enumerable, or Node would print all of it again under the message.
    Object.defineProperty(this, 'diagnostics', { value: diagnostics });
    if (options.errors) this.errors = options.errors;
  }

  /** Goes by a brand, and not by the prototype. */
  static override [Symbol.hasInstance](value: unknown): value is TenonError {
    if (this !== TenonError) return Object.prototype.isPrototypeOf.call(this.prototype, value as object);
    return typeof value === 'object' && value !== null && BRAND in value;
  }
}
Object.defineProperties(TenonError.prototype, {
  name: { value: 'TenonError', writable: true, configurable: true },
  [BRAND]: { value: true },
});

/** An error with one diagnostic and no path. */
export function createError(code: Code, message: string, fix: string, location?: SourceLocation): TenonError {
  return new TenonError([toDiagnostic({ code, message, fix, location })]);
}
