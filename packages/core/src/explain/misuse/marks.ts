/** The errors for decorators that make no sense where they stand. `subject` names the class or the method. */
import { createError, type TenonError } from '../../diagnostics/error';
import { list } from '../../diagnostics/format';
import type { Name } from '../../model/keys';
import type { SourceLocation, TypeData } from '../../model/metadata';
import { findPart, nameOf, quote } from '../../model/types';
import { COMPILER_SETUP } from './setup';
import { reasonAbout } from './values';

type At = SourceLocation | undefined;

/** Why nothing could ask for a key that a class or a method would provide. */
export type Unprovidable = 'unresolved' | 'marker' | 'bare' | 'unsettled';

export function cannotProvide(subject: string, key: TypeData, why: Unprovidable, at: At): TenonError {
  const [reason, fix] = whyUnprovidable(key, why);
  const code = why === 'marker' ? 'invalid-key' : 'unresolved-type';
  return createError(code, `${subject} cannot provide ${nameOf(key)}: ${reason}.`, fix, at);
}

function whyUnprovidable(key: TypeData, why: Unprovidable): [reason: string, fix: string] {
  switch (why) {
    case 'unresolved':
      return [
        reasonAbout(key, findPart(key, 'unresolved')!),
        'write a concrete type, or give it a key with the option "as".',
      ];
    case 'marker':
      return ['it is not a key', 'provide the service itself. Markers such as Lazy and Factory work for every key.'];
    case 'bare':
      return [
        'it does not say which value is meant',
        'add @Named(\'name\'); or use a type alias or an interface; or give it a token with the option "as".',
      ];
    case 'unsettled':
      return [
        'a request would not settle its type parameters',
        'return a generic type that has each type parameter once, as in <T>(): Repository<T>.',
      ];
  }
}

export function providesOnDecorator(subject: string, at: At): TenonError {
  const message = `${subject} has @Provides, but its class has @Decorates, and so is no service of its own.`;
  return createError('invalid-decorator', message, 'make the method static, or move it to another class.', at);
}

export function twoNames(subject: string, one: Name, other: Name, at: At): TenonError {
  const message = `${subject} has two names, ${quote(one)} and ${quote(other)}.`;
  return createError('invalid-decorator', message, 'keep one.', at);
}

export function unknownResult(subject: string, at: At): TenonError {
  const fix = `name its key, as in @Provides({ lifetime, as: [key] }); or ${COMPILER_SETUP}.`;
  return createError('missing-metadata', `Tenon cannot tell what ${subject} returns.`, fix, at);
}

export function unawaitedActivation(subject: string, at: At): TenonError {
  const message = `${subject} has @OnActivate and returned a promise, which nothing would await.`;
  return createError('async-required', message, 'declare the method async.', at);
}

export type DecoratesMisuse =
  | { kind: 'controller' }
  | { kind: 'stray-option'; option: string }
  | { kind: 'wraps-several'; keys: readonly TypeData[] }
  | { kind: 'implements-nothing'; isCompiled: boolean }
  | { kind: 'takes-none'; keys: readonly TypeData[] };

export function badDecorates(subject: string, misuse: DecoratesMisuse, at: At): TenonError {
  const [problem, fix] = problemOf(misuse);
  return createError('invalid-decorator', `${subject} has @Decorates, but ${problem}.`, fix, at);
}

const SAY_WHICH = 'say which key it wraps, with @Injectable({ as: [key] }) beside @Decorates.';

function problemOf(misuse: DecoratesMisuse): [problem: string, fix: string] {
  switch (misuse.kind) {
    case 'controller':
      return ['is a controller too', 'keep one of the two decorators.'];
    case 'stray-option':
      return [
        `its @Injectable has "${misuse.option}"`,
        misuse.option === 'order' ? 'move the order to @Decorates.' : 'remove it. A decorator provides no key.',
      ];
    case 'wraps-several':
      return [`both implements and takes ${list(misuse.keys.map(nameOf))}`, SAY_WHICH];
    case 'implements-nothing':
      return [
        'does not say what it implements',
        misuse.isCompiled ? 'write "implements" and the type that it wraps.' : SAY_WHICH,
      ];
    case 'takes-none': {
      const wanted = nameOf(misuse.keys[0]);
      return [
        `takes none of the keys that it implements: ${list(misuse.keys.map(nameOf))}`,
        `give its constructor a parameter of the type ${wanted}. To provide ${wanted} instead, use @Injectable().`,
      ];
    }
  }
}
