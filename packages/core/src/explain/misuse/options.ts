/** The options of a container and of a scope, with the words for a bad one. */
import { createError, type TenonError } from '../../diagnostics/error';
import { kindOf } from '../../diagnostics/kind-of';
import { A_BOOLEAN, A_FUNCTION, type OptionOwner } from '../../diagnostics/options';
import { quote } from '../../model/types';

const shown = (value: unknown): string => (typeof value === 'string' ? quote(value) : kindOf(value));

const PASS_PROFILES = "pass an array of names, as in [process.env.NODE_ENV ?? 'development'].";

function refuseOption(message: string, fix: string): never {
  throw createError('invalid-option', message, fix);
}

export const CONTAINER_OPTIONS: OptionOwner = {
  name: 'a container',
  rules: {
    defaultLifetime: {
      accepts: (value) => value === 'transient' || value === 'scoped' || value === 'singleton',
      describe: (value) => `${shown(value)}, which is not a lifetime`,
      fix: "use 'transient', 'scoped' or 'singleton'.",
    },
    propertySelector: A_FUNCTION,
    strict: A_BOOLEAN,
    concurrent: A_BOOLEAN,
    profiles: { accepts: Array.isArray, fix: PASS_PROFILES },
  },
  refuse: refuseOption,
  notAnObject: (kind) => `new Container() got ${kind}.`,
  invalid: (option, described) => `${option} is ${described}.`,
};

export function notAProfile(given: unknown, index: number): TenonError {
  return createError('invalid-option', `entry ${index + 1} of profiles is ${shown(given)}.`, PASS_PROFILES);
}

export function badScopeOptions(): TenonError {
  const message = 'the options of a scope are not an object with a string as its tag.';
  return createError('invalid-option', message, "pass { tag: 'job' }, or nothing.");
}
