/** The options of `@Injectable`, `@Provides` and `@Decorates`, and their checks at run time. */
import { token, type InfoCode, type Lifetime, type WarningCode } from '@tenon/core';
import { createError, isObject, kindOf, quote, severityOf, toType } from '@tenon/core/internal';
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

/** For each option: whether it accepts a value, what that value then fails to be, and the fix. */
const RULES = {
  lifetime: [(value) => SCOPES.includes(value as Lifetime), 'a lifetime', "use 'transient', 'scoped' or 'singleton'."],
  scope: [
    (value) => typeof value === 'number' && value in SCOPES,
    'a member of Scope',
    'use Scope.DEFAULT, Scope.REQUEST or Scope.TRANSIENT, from @tenon/modules.',
  ],
  tag: [isText, 'a tag', 'give the string that the scope is opened with.'],
  deps: [Array.isArray, 'a list', 'give an array with one key for each parameter.'],
  onDispose: [(value) => typeof value === 'function', 'a function', 'give a function that takes the instance.'],
  externallyOwned: [isFlag, 'a boolean', 'give true or false.'],
  suppress: [
    (value) => isObject(value) && !Array.isArray(value),
    'a record of reasons',
    "write { 'captive-transient': 'why it is safe' }.",
  ],
  as: [Array.isArray, 'a list', 'give an array of keys, as in [keyOf<Reader>(), TOKEN].'],
  primary: [isFlag, 'a boolean', 'give true or false.'],
  fallback: [isFlag, 'a boolean', 'give true or false.'],
  profile: [
    (value) => isText(value) || (Array.isArray(value) && value.length > 0 && value.every(isText)),
    "a profile's name or a list of some",
    "give one as in 'production', or several as in ['development', 'test'].",
  ],
  order: [Number.isFinite, 'a finite number', 'give a number, such as 10.'],
} satisfies Record<string, [accepts: (value: unknown) => boolean, what: string, fix: string]>;

export type Option = keyof typeof RULES;
export const OPTIONS = Object.keys(RULES) as Option[];

interface Given extends ProviderOptions, Pick<ProviderMarks, 'deps' | 'onDispose'> {
  readonly scope?: number;
  readonly as?: readonly unknown[];
}

function shown(value: unknown): string {
  return typeof value === 'string' || typeof value === 'number' ? quote(value) : kindOf(value);
}

/** Checks what a decorator was given. `allowed` are the options that it has. */
export function readOptions(name: string, given: unknown, allowed: readonly Option[], target: Target): ProviderMarks {
  const { label, location } = target;
  const refuse = (problem: string, fix: string): never => {
    throw createError('invalid-decorator', `@${name} on ${label} ${problem}.`, fix, location);
  };
  const listing = `its options are ${allowed.slice(0, -1).join(', ')} and ${allowed.at(-1)}.`;
  if (typeof given !== 'object' || given === null) return refuse(`got ${kindOf(given)}`, `pass an object: ${listing}`);
  for (const [option, value] of Object.entries(given) as [Option, unknown][]) {
    if (!allowed.includes(option)) refuse(`got the unknown option "${option}"`, listing);
    const [accepts, what, fix] = RULES[option];
    if (value === undefined || accepts(value)) continue;
    refuse(`sets "${option}" to ${shown(value)}, which is not ${what}`, fix);
  }

  const options: Given = given;
  const { scope, tag, deps, onDispose, externallyOwned, suppress, primary, fallback, profile, order } = options;
  if (options.lifetime && scope !== undefined) refuse('has both a lifetime and a scope', 'keep one.');
  const lifetime = scope === undefined ? options.lifetime : SCOPES[scope];
  if (tag && lifetime !== 'scoped') refuse('has a tag, but is not scoped', "add lifetime: 'scoped', or drop the tag.");
  if (onDispose && externallyOwned) refuse('has both onDispose and externallyOwned', 'keep one.');
  if (primary && fallback) refuse('is both primary and a fallback', 'keep one.');
  for (const [code, reason] of Object.entries(suppress ?? {})) {
    if (severityOf(code) === 'error')
      refuse(`suppresses "${code}", which is not a warning or a remark`, 'check the code. An error has to be fixed.');
    if (!isText(reason))
      refuse(
        `suppresses ${code} with no reason`,
        `say why it is safe, as in { '${code}': 'each keeps its own cache' }.`,
      );
  }

  const as = options.as?.map((key, index) => {
    if (key === undefined)
      refuse(
        `has undefined as entry ${index + 1} of "as"`,
        'this is usually an import cycle. Move the key to a file of its own.',
      );
    const value = typeof key === 'string' || typeof key === 'symbol' ? token.for(key) : key;
    return toType(value, `entry ${index + 1} of "as" on ${label}`, location);
  });
  const suppressed = suppress && Object.keys(suppress);
  const profiles = typeof profile === 'string' ? [profile] : profile;
  return { lifetime, tag, deps, onDispose, externallyOwned, suppressed, as, primary, fallback, profiles, order };
}
