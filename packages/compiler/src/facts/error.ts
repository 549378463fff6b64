import type { LocationFact } from './metadata';

export type CompilerErrorCode =
  'missing-tsconfig' | 'invalid-tsconfig' | 'invalid-source' | 'invalid-setup' | 'invalid-discovery';

/** An error with the shape and brand of a `TenonError`. The compiler runs where the core may not be installed. */
export function compilerError(code: CompilerErrorCode, message: string, fix: string, location?: LocationFact): Error {
  const error = new Error(`${code}: ${message}\n\n  Fix: ${fix}`);
  return Object.defineProperties(error, {
    name: { value: 'TenonError', writable: true, configurable: true },
    code: { value: code, enumerable: true, writable: true, configurable: true },
    diagnostics: { value: [{ code, severity: 'error', message, path: [], location, hints: [], fix }] },
    // Tools print the stack, and the compiler's own frames say nothing about the user's mistake.
    stack: { value: `TenonError: ${error.message}`, writable: true, configurable: true },
    [Symbol.for('tenon.error')]: { value: true },
  });
}

export function isTenonError(value: unknown): value is Error & { readonly code: string } {
  return typeof value === 'object' && value !== null && Symbol.for('tenon.error') in value;
}
