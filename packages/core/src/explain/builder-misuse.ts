/** The errors for a registration that makes no sense, which its builder throws at once. */
import { createError, type TenonError } from '../diagnostics/error';
import { kindOf } from '../diagnostics/kind-of';
import type { Binding, Provider } from '../model/binding';
import type { Lifetime, Name } from '../model/keys';
import type { SourceLocation, TypeData } from '../model/metadata';
import { nameOf, quote } from '../model/types';
import { whyUnresolved } from './choices';

export type BuilderMisuse =
  | { kind: 'wrong-provider'; method: string; provider: Provider['kind'] }
  | { kind: 'stray-options' | 'class-as-factory'; method: string }
  | { kind: 'two-providers' | 'undefined-value' | 'async-factory' | 'two-disposals' }
  | { kind: 'alias-of-marker'; target: TypeData }
  | { kind: 'two-lifetimes'; lifetime: Lifetime }
  | { kind: 'two-names'; name: Name }
  | { kind: 'bad-tag'; given: unknown }
  | { kind: 'no-object'; method: string; given: unknown }
  | { kind: 'suppressed-error' | 'no-reason'; code: string };

type Words = [problem: string, fix: string];

const WORDS: { [Kind in BuilderMisuse['kind']]: (misuse: BuilderMisuse & { kind: Kind }, binding: Binding) => Words } =
  {
    'wrong-provider': ({ method, provider }) => [
      `is ${provider === 'alias' ? 'an' : 'a'} ${provider.replace('-', ' ')}, so .${method}() does not apply to it`,
      provider === 'alias' ? 'say it on the registration that the alias points at.' : 'remove it, or use toFactory().',
    ],
    'stray-options': ({ method }) => [
      `has options that do not apply to .${method}()`,
      'remove the lifetime, arguments and hooks.',
    ],
    'class-as-factory': ({ method }) => [`gives ${method}() a class`, 'use .to(Class).'],
    'two-providers': () => ['names two providers', 'keep one, or start a second registration.'],
    'undefined-value': () => [
      'has the value undefined',
      'check where the value comes from. If there is none, register null, or nothing and make its consumers optional.',
    ],
    'async-factory': () => [
      'gives toFactory() an async function',
      'use .toAsyncFactory(), which awaits it. If the promise itself is the service, return it from a plain function.',
    ],
    'two-disposals': () => ['says twice how it is disposed', 'keep one .onDispose(), or else .externallyOwned().'],
    'alias-of-marker': ({ target }) => [
      `is an alias of ${nameOf(target)}, which is not a key`,
      'pass a key or named(key, name); or use toFactory().',
    ],
    'two-lifetimes': ({ lifetime }, binding) => [
      binding.lifetime === lifetime
        ? 'is scoped twice, with different tags'
        : `has two lifetimes, ${binding.lifetime} and ${lifetime}`,
      'keep one.',
    ],
    'two-names': ({ name }, binding) => [
      `has two names, ${quote(binding.name)} and ${quote(name)}`,
      'keep one, and register the other with toAlias(named(key, name)).',
    ],
    'bad-tag': ({ given }) => [`has a tag that is ${kindOf(given)}`, 'pass a string.'],
    'no-object': ({ method, given }) => [`gives ${method}() ${kindOf(given)}`, 'pass an object.'],
    'suppressed-error': ({ code }) => [
      `suppresses ${quote(code)}, which is not a warning or a remark`,
      'check the code. An error has to be fixed.',
    ],
    'no-reason': ({ code }) => [
      `suppresses ${code} with no reason`,
      `say why it is safe, as in .suppress('${code}', 'each keeps its own cache').`,
    ],
  };

export function builderError(binding: Binding, misuse: BuilderMisuse): TenonError {
  const word = WORDS[misuse.kind] as (misuse: BuilderMisuse, binding: Binding) => Words;
  const [problem, fix] = word(misuse, binding);
  const subject = binding.role === 'scan' ? 'a scan()' : `the registration of ${nameOf(binding.key)}`;
  return createError('invalid-registration', `${subject} ${problem}.`, fix, binding.location);
}

export function unresolvedKey(method: string, key: TypeData, at: SourceLocation | undefined): TenonError {
  const message = `${method}() cannot take ${nameOf(key)} as a key: ${whyUnresolved(key)}.`;
  const fix = 'name a concrete type. For every form of a generic, write Any, as in Repository<Any>.';
  return createError('unresolved-type', message, fix, at);
}

export function markerAsKey(method: string, key: TypeData, at: SourceLocation | undefined): TenonError {
  const fix = 'register the service itself. Markers such as Lazy and Factory work for every key.';
  return createError('invalid-key', `${method}() cannot take ${nameOf(key)} as a key.`, fix, at);
}

export function noElements(given: unknown, at: SourceLocation | undefined): TenonError {
  const message = `collection() needs an array of classes, and got ${kindOf(given)}.`;
  return createError('invalid-registration', message, 'pass [] for none.', at);
}
