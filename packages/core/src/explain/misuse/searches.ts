/** The errors for what `scan()` and `discover()` are given. */
import { createError, type TenonError } from '../../diagnostics/error';
import { kindOf } from '../../diagnostics/kind-of';
import type { SourceLocation } from '../../model/metadata';
import { quote } from '../../model/types';
import { COMPILER_SETUP } from './setup';

type At = SourceLocation | undefined;

export function notASource(given: unknown, method: string, at: At): TenonError {
  const message = `${method}() needs modules or classes, and got ${given instanceof Promise ? 'a promise' : kindOf(given)}.`;
  const fix =
    'pass `import * as` namespaces, arrays of classes, or import.meta.glob(…, { eager: true }). An import cycle gives undefined.';
  return createError('invalid-registration', message, fix, at);
}

/** `thrown` is what reading the classes threw, if it did. */
export function discoveredTooEarly(at: At, thrown?: Error): TenonError {
  const message = `discover() ran before a class that it finds was declared${thrown ? `: ${thrown.message}` : ''}.`;
  const fix = 'call discover() later, in a function; or break the import cycle between this file and that class.';
  return createError('invalid-registration', message, fix, at);
}

export function lostMark(name: string, at: At): TenonError {
  const message = `the compiler found ${name} by its decorator, but the class has no mark at run time.`;
  const fix =
    "check that the decorator calls Tenon's own. If a test mocks the file, use override() in place of the mock.";
  return createError('invalid-decorator', message, fix, at);
}

export function noMarkedClass(index: number, at: At): TenonError {
  const fix = 'put @Injectable() from @tenon/decorators on its classes, and export them; or register them with scan().';
  return createError('invalid-registration', `argument ${index + 1} of discover() has no marked class.`, fix, at);
}

export function pathAtRunTime(path: unknown, at: At): TenonError {
  const message = `discover() got the path ${quote(path)} at run time, and the search runs at compile time.`;
  return createError(
    'invalid-registration',
    message,
    "write the path out in the call, as in discover('./orders').",
    at,
  );
}

export function notSearched(): TenonError {
  const message = 'discover() has files to search, and the compiler has not searched them.';
  return createError(
    'compiler-not-applied',
    message,
    `${COMPILER_SETUP}. Or pass the classes, as in discover([A, B]).`,
  );
}
