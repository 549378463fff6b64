/** The errors for a call on a container or a scope that makes no sense. */
import { TenonError, createError } from '../../diagnostics/error';
import { toDiagnostic } from '../../diagnostics/fault';
import { summarise } from '../../diagnostics/format';
import { kindOf } from '../../diagnostics/kind-of';
import { MAX_NESTING, overLimit } from '../../diagnostics/limits';
import type { SourceLocation, TypeData } from '../../model/metadata';
import { nameOf } from '../../model/types';

export function notAContainer(given: unknown): TenonError {
  const message = `a container was expected, and this is ${kindOf(given)}.`;
  return createError('invalid-registration', message, 'pass a Container.');
}

/** `what` is the call that came too late. */
export function locked(what: string, at: SourceLocation | undefined): TenonError {
  const message = `${what} came after the container was locked by its first resolve, scope, child, verify() or start().`;
  const fix = 'register everything first. To add bindings later, use createChild(); in a test, use fork().';
  return createError('container-locked', message, fix, at);
}

export function asyncUse(): TenonError {
  const message = 'the function given to use() returned a promise, which nothing would await.';
  return createError('invalid-registration', message, 'await what it needs beforehand, or register an async factory.');
}

export function tooManyParents(): TenonError {
  const fix = 'make the children side by side, from one parent. Scopes nest to any depth.';
  return new TenonError([toDiagnostic(overLimit('the child would have', MAX_NESTING, 'containers above it', fix))]);
}

export function notAnInstance(given: unknown): TenonError {
  const message = `buildUp() needs an instance of a class, and got ${kindOf(given)}.`;
  return createError('invalid-key', message, 'pass the instance. To build one, use create().');
}

export function noClassForFamily(family: TypeData, given: unknown): TenonError {
  const message = `${nameOf(family)}.for() needs a class, and got ${kindOf(given)}.`;
  return createError('invalid-key', message, 'pass the class of an instance, as in for(command.constructor).');
}

const BAD_VALUES = {
  'no-scope-value': ['is not a scope value, so it cannot be set', 'register it with .toScopeValue().'],
  undefined: ['cannot be set to undefined', 'check where the value comes from. If there is none, set null.'],
  'set-twice': [
    'has a value in this scope already',
    'set it once, before anything reads it. For another value, open a nested scope.',
  ],
};

export function badScopeValue(key: TypeData, why: keyof typeof BAD_VALUES): TenonError {
  const [problem, fix] = BAD_VALUES[why];
  return createError('invalid-scope-value', `${nameOf(key)} ${problem}.`, fix);
}

/** The failure of a scope's disposal, together with what the work in that scope had thrown before. */
export function afterFailedWork({ diagnostics: [one, ...others], errors }: TenonError, cause: unknown): TenonError {
  const hints = [...one.hints, `Before that, the work in the scope threw (see \`cause\`): ${summarise(cause)}`];
  return new TenonError([{ ...one, hints }, ...others], { errors, cause });
}

/** Why `dryRun` has skipped a service. */
export const SKIPPED = {
  assisted: 'it needs arguments from its caller',
  scopeValue: (name: string | undefined): string => `it needs the scope value ${name}`,
};
