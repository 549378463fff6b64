/** The options of `@Injectable`, `@Provides` and `@Decorates`, and their checks at run time. */
import { token, type InfoCode, type Lifetime, type WarningCode, type Code } from '@tenon/core';
import { KeyView, checkOptions, createError, kindOf, toDiagnostic } from '@tenon/core/internal';
import type { ProviderMarks } from '@tenon/core/internal';
import type { Target } from './targets';

/** What a class and a `@Provides` method can both say. */
export interface ProviderOptions {
  /** How long its instances are shared. */
  readonly lifetime?: Lifetime;
  /** With the lifetime `scoped`, it lives in the nearest scope that has this tag. */
  readonly tag?: string;
  /** Tenon never disposes its instances. */
  readonly externallyOwned?: boolean;
  /** Silences warnings and remarks about it. Each code has a reason, for the next reader. */
  readonly suppress?: { readonly [Code in WarningCode | InfoCode]?: string };
  /** It wins where several provide a key. */
  readonly primary?: boolean;
  /** It is used only if nothing else provides the key. */
  readonly fallback?: boolean;
  /** It exists only if the container's `profiles` has one of these. A class's profile covers its methods. */
  readonly profile?: string | readonly string[];
  /** Its place in a collection or among decorators, the lowest first. The default is 0. */
  readonly order?: number;
}

/** By the values of NestJS's `Scope`. */
const SCOPES: readonly Lifetime[] = ['singleton', 'transient', 'scoped'];

const isText = (value: unknown): boolean => typeof value === 'string' && value.trim() !== '';
const isFlag = (value: unknown): boolean => typeof value === 'boolean';

interface Rule {
  readonly accepts: (value: unknown) => boolean;
  readonly describe: (value: unknown) => string;
  readonly fix: string;
}

/** `what` completes "…, which is not", as in "a lifetime". */
function rule(accepts: Rule['accepts'], what: string, fix: string): Rule {
  return { accepts, describe: (value) => `${shown(value)}, which is not ${what}`, fix };
}

const RULES = {
  lifetime: rule(
    (value) => SCOPES.includes(value as Lifetime),
    'a lifetime',
    "use 'transient', 'scoped' or 'singleton'.",
  ),
  scope: rule(
    (value) => typeof value === 'number' && value in SCOPES,
    'a member of Scope',
    'use Scope.DEFAULT, Scope.REQUEST or Scope.TRANSIENT, from @tenon/modules.',
  ),
  tag: rule(isText, 'a tag', 'give the string that the scope is opened with.'),
  deps: rule(Array.isArray, 'a list', 'give an array with one key for each parameter.'),
  onDispose: rule((value) => typeof value === 'function', 'a function', 'give a function that takes the instance.'),
  externallyOwned: rule(isFlag, 'a boolean', 'give true or false.'),
  suppress: rule(
    (value) => Object(value) === value && !Array.isArray(value),
    'a record of reasons',
    "write { 'captive-transient': 'why it is safe' }.",
  ),
  as: rule(Array.isArray, 'a list', 'give an array of keys, as in [keyOf<Reader>(), TOKEN].'),
  primary: rule(isFlag, 'a boolean', 'give true or false.'),
  fallback: rule(isFlag, 'a boolean', 'give true or false.'),
  profile: rule(
    (value) => isText(value) || (Array.isArray(value) && value.length > 0 && value.every(isText)),
    "a profile's name or a list of some",
    "give one as in 'production', or several as in ['development', 'test'].",
  ),
  order: rule(Number.isFinite, 'a finite number', 'give a number, such as 10.'),
};

export type Option = keyof typeof RULES;
export const OPTIONS = Object.keys(RULES) as Option[];

interface Given extends ProviderOptions, Pick<ProviderMarks, 'deps' | 'onDispose'> {
  readonly scope?: number;
  readonly as?: readonly unknown[];
}

function shown(value: unknown): string {
  return typeof value === 'string' ? JSON.stringify(value) : typeof value === 'number' ? String(value) : kindOf(value);
}

function refuse(name: string, { label, location }: Target, problem: string, fix: string): never {
  throw createError('invalid-decorator', `@${name} on ${label} ${problem}.`, fix, location);
}

const WORDS = {
  notAnObject: (kind: string): string => `got ${kind}`,
  unknown: (option: string): string => `got the unknown option "${option}"`,
  invalid: (option: string, described: string): string => `sets "${option}" to ${described}`,
};

/** Checks what a decorator was given. `allowed` are the options that it has. */
export function readOptions(name: string, given: unknown, allowed: readonly Option[], target: Target): ProviderMarks {
  const rules = allowed === OPTIONS ? RULES : Object.fromEntries(allowed.map((option) => [option, RULES[option]]));
  checkOptions(given, { name, rules, refuse: (problem, fix) => refuse(name, target, problem, fix), ...WORDS });
  const options = given as Given;
  const { scope, tag, deps, onDispose, externallyOwned, suppress, primary, fallback, profile, order } = options;
  const lifetime = scope === undefined ? options.lifetime : SCOPES[scope];
  if (options.lifetime && scope !== undefined) refuse(name, target, 'has both a lifetime and a scope', 'keep one.');
  if (tag && lifetime !== 'scoped')
    refuse(name, target, 'has a tag, but is not scoped', "add lifetime: 'scoped', or drop the tag.");
  if (onDispose && externallyOwned) refuse(name, target, 'has both onDispose and externallyOwned', 'keep one.');
  if (primary && fallback) refuse(name, target, 'is both primary and a fallback', 'keep one.');

  const as = options.as && readKeys(name, options.as, target);
  const suppressed = suppress && readSuppressed(name, suppress, target);
  const profiles = typeof profile === 'string' ? [profile] : profile;
  return { lifetime, tag, deps, onDispose, externallyOwned, suppressed, as, primary, fallback, profiles, order };
}

function readKeys(name: string, keys: readonly unknown[], target: Target): ProviderMarks['as'] {
  return keys.map((key, index) => {
    const entry = `entry ${index + 1} of "as"`;
    if (key === undefined) {
      const fix = 'this is usually an import cycle. Move the key to a file of its own.';
      refuse(name, target, `has undefined as ${entry}`, fix);
    }
    const value = typeof key === 'string' || typeof key === 'symbol' ? token.for(key) : key;
    return KeyView.of(value, `${entry} on ${target.label}`, target.location).type;
  });
}

function readSuppressed(name: string, reasons: object, target: Target): string[] {
  return Object.entries(reasons).map(([code, reason]) => {
    if (toDiagnostic({ code: code as Code, message: '', fix: '' }).severity === 'error') {
      const fix = 'check the code. An error has to be fixed.';
      refuse(name, target, `suppresses "${code}", which is not a warning or a remark`, fix);
    }
    if (!isText(reason)) {
      const fix = `say why it is safe, as in { '${code}': 'each keeps its own cache' }.`;
      refuse(name, target, `suppresses ${code} with no reason`, fix);
    }
    return code;
  });
}
