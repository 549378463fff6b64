import { createError } from '../diagnostics/error';
import { kindOf } from '../explain/misuse/values';
import { quote } from '../model/types';

/** Checks the option `profiles`, and copies it, so that a later change to the array changes no container. */
export function readProfiles(profiles: unknown): readonly string[] | undefined {
  if (profiles === undefined) return undefined;
  const fix = "pass an array of names, as in [process.env.NODE_ENV ?? 'development'].";
  if (!Array.isArray(profiles)) throw createError('invalid-option', `profiles is ${kindOf(profiles)}.`, fix);
  return Array.from(profiles, (name: unknown, index) => {
    if (typeof name === 'string' && name.trim()) return name;
    const given = typeof name === 'string' ? quote(name) : kindOf(name);
    throw createError('invalid-option', `entry ${index + 1} of profiles is ${given}.`, fix);
  });
}
