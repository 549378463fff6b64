/** The shapes of the values that users pass, and tests for them. */
import { createError, kindOf } from '@tenon/core/internal';

export type Class = new (...args: unknown[]) => object;

/** The lists of a module. NestJS's `@Module` records them under the same names. */
export const LISTS = ['imports', 'providers', 'controllers', 'exports'] as const;
export type ListName = (typeof LISTS)[number];

export const IMPORT_CYCLE = 'this is usually an import cycle, in which a file runs before one that it imports.';

export function isObject(value: unknown): value is object {
  return typeof value === 'function' || (typeof value === 'object' && value !== null);
}

/** `where` completes "… needs a function". */
export function toFunction<F>(value: unknown, where: string): F {
  if (typeof value === 'function') return value as F;
  const fix = value === undefined ? `${IMPORT_CYCLE} Break the cycle.` : 'pass a function.';
  throw createError('invalid-registration', `${where} needs a function, and got ${kindOf(value)}.`, fix);
}
