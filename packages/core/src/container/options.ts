import type { Code } from '../diagnostics/diagnostic';
import { createError } from '../diagnostics/error';
import { kindOf } from '../explain/misuse/values';
import type { Lifetime } from '../model/keys';
import { isObject, quote } from '../model/types';
import { readProfiles } from './profiles';
import type { ContainerOptions } from './settings';

export function assertLifetime(lifetime: unknown, where: string, code: 'invalid-option' | 'invalid-decorator'): void {
  if (lifetime === undefined || lifetime === 'transient' || lifetime === 'scoped' || lifetime === 'singleton') return;
  const given = typeof lifetime === 'string' ? quote(lifetime) : kindOf(lifetime);
  throw createError(
    code,
    `${where} is ${given}, which is not a lifetime.`,
    "use 'transient', 'scoped' or 'singleton'.",
  );
}

/** By the values of NestJS's `Scope`. */
const SCOPES: readonly Lifetime[] = ['singleton', 'transient', 'scoped'];

export function lifetimeOfScope(scope: unknown, owner: string, code: Code): Lifetime | undefined {
  const lifetime = typeof scope === 'number' ? SCOPES[scope] : undefined;
  if (lifetime || scope === undefined) return lifetime;
  const message = `the scope of ${owner} is ${kindOf(scope)}, and not a member of Scope.`;
  throw createError(code, message, 'use Scope.DEFAULT, Scope.REQUEST or Scope.TRANSIENT, from @tenon/modules.');
}

export function readOptions(options: ContainerOptions): ContainerOptions {
  const fix = 'its options are defaultLifetime, propertySelector, strict, concurrent and profiles.';
  if (!isObject(options))
    throw createError('invalid-option', `new Container() got ${kindOf(options)}.`, `pass an object: ${fix}`);
  const { defaultLifetime, propertySelector, strict, concurrent, profiles, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) throw createError('invalid-option', `a container has no option ${quote(unknown)}.`, fix);
  assertLifetime(defaultLifetime, 'defaultLifetime', 'invalid-option');
  if (propertySelector !== undefined && typeof propertySelector !== 'function') {
    throw createError('invalid-option', `propertySelector is ${kindOf(propertySelector)}.`, 'pass a function.');
  }
  for (const [name, value] of Object.entries({ strict, concurrent })) {
    if (value !== undefined && typeof value !== 'boolean')
      throw createError('invalid-option', `${name} is ${kindOf(value)}.`, 'pass true or false.');
  }
  return { defaultLifetime, propertySelector, strict, concurrent, profiles: readProfiles(profiles) };
}
