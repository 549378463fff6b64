import type { Binding } from '../model/binding';
import { dataOf } from './classes';

const DISPOSERS = [Symbol.asyncDispose, Symbol.dispose, 'dispose'].filter(Boolean);

/** Whether a binding's instances are known to need disposing before any is built. */
export function declaresDisposer({ cls, onDispose, externallyOwned }: Binding): boolean {
  if (externallyOwned) return false;
  if (onDispose) return true;
  return cls !== undefined && (dataOf(cls)?.disposable === true || DISPOSERS.some((key) => key in cls.prototype));
}
