import type { Lifetime } from '@tenon/core';
import { createError, kindOf } from '@tenon/core/internal';

/** By the values of `Scope`, which are those of NestJS. */
const LIFETIMES: readonly Lifetime[] = ['singleton', 'transient', 'scoped'];

/** The lifetime that the `scope` of a provider stands for. `owner` names the provider. */
export function lifetimeOfScope(scope: unknown, owner: string): Lifetime | undefined {
  const lifetime = typeof scope === 'number' ? LIFETIMES[scope] : undefined;
  if (lifetime || scope === undefined) return lifetime;
  const message = `the scope of ${owner} is ${kindOf(scope)}, and not a member of Scope.`;
  const fix = 'use Scope.DEFAULT, Scope.REQUEST or Scope.TRANSIENT, from @tenon/modules.';
  throw createError('invalid-module', message, fix);
}
