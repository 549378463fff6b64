/** The one check of an object of options, for all packages. The compiler builds it in, so it imports next to nothing. */
import { kindOf } from './kind-of';

/** What an option takes, besides `undefined`. */
export interface OptionRule {
  accepts(value: unknown): boolean;
  /** Says what a refused value is. By default, that is only its kind. */
  describe?(value: unknown): string;
  readonly fix: string;
}

export const ANY_VALUE: OptionRule = { accepts: () => true, fix: '' };
export const A_BOOLEAN: OptionRule = { accepts: (value) => typeof value === 'boolean', fix: 'pass true or false.' };
export const A_FUNCTION: OptionRule = { accepts: (value) => typeof value === 'function', fix: 'pass a function.' };

/** Something that takes options. It can word a fault in its own way. */
export interface OptionOwner {
  /** What messages call it, such as `requestScope()`. */
  readonly name: string;
  readonly rules: Readonly<Record<string, OptionRule>>;
  refuse(message: string, fix: string): never;
  notAnObject?(kind: string): string;
  unknown?(option: string): string;
  invalid?(option: string, described: string): string;
  /** Takes the place of the list of options, as the fix for a fault of the whole object. */
  readonly advice?: { readonly notAnObject?: string; readonly unknown?: string };
}

function listOptions({ rules }: OptionOwner): string {
  const names = Object.keys(rules);
  const last = names.pop();
  return names.length ? `its options are ${names.join(', ')} and ${last}.` : `its one option is ${last}.`;
}

function refuseNonObject(given: unknown, owner: OptionOwner): never {
  const message = owner.notAnObject?.(kindOf(given)) ?? `the options of ${owner.name} are ${kindOf(given)}.`;
  owner.refuse(message, owner.advice?.notAnObject ?? `pass an object: ${listOptions(owner)}`);
}

function refuseUnknown(option: string, owner: OptionOwner): never {
  const message = owner.unknown?.(option) ?? `${owner.name} has no option ${JSON.stringify(option)}.`;
  owner.refuse(message, owner.advice?.unknown ?? listOptions(owner));
}

/** Refuses anything but an object whose options are all known, and then any value that its rule does not accept. */
export function checkOptions(given: unknown, owner: OptionOwner): void {
  const { name, rules } = owner;
  if (typeof given !== 'object' || given === null) refuseNonObject(given, owner);
  const stated = Object.keys(given);
  for (const option of stated) if (!Object.hasOwn(rules, option)) refuseUnknown(option, owner);
  // A decorator is checked for each class, and has many rules. Only an object that is not plain can inherit an option.
  for (const option of Object.getPrototypeOf(given) === Object.prototype ? stated : Object.keys(rules)) {
    const value = (given as Record<string, unknown>)[option];
    const rule = rules[option];
    if (value === undefined || rule.accepts(value)) continue;
    const described = (rule.describe ?? kindOf)(value);
    owner.refuse(owner.invalid?.(option, described) ?? `the option "${option}" of ${name} is ${described}.`, rule.fix);
  }
}
