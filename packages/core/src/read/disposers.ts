import type { Binding, Class } from '../model/binding';
import type { TypeData } from '../model/metadata';
import { DISPOSERS, identityOf } from '../model/types';
import { dataOf, isClass } from './classes';

function hasDisposer(cls: Class): boolean {
  return dataOf(cls)?.disposable === true || DISPOSERS.some((key) => key in cls.prototype);
}

/** Whether a binding's instances are known to need disposing before any is built. */
export function declaresDisposer({ cls, onDispose, externallyOwned }: Binding): boolean {
  return !externallyOwned && (onDispose !== undefined || (cls !== undefined && hasDisposer(cls)));
}

/** Whether the type of what a binding makes for `key` has a disposer, even if an instance does not show one. */
export function typeDeclaresDisposer({ provider }: Binding, key: TypeData): boolean {
  if (provider?.kind === 'class') return hasDisposer(provider.cls);
  if (provider?.kind !== 'factory') return false;
  const cls = identityOf(key);
  return provider.call?.disposable ?? (isClass(cls) && DISPOSERS.some((name) => name in cls.prototype));
}
