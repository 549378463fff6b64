import { types } from 'node:util';
// eslint-disable-next-line tenon/one-way-imports -- it is built in, since the compiler runs where the core may not be
import { checkOptions as check, type OptionOwner } from '../../../core/src/diagnostics/options';
import { isInstalled } from '../cache/paths';
import { compilerError } from '../facts/error';
import { isTypeScript } from '../facts/paths';

/** The options of every Tenon plugin. */
export interface Options {
  /** The tsconfig for all files. By default, each file gets the nearest one, or the referenced project that has it. */
  readonly tsconfig?: string;
  /** Files to leave without metadata: regular expressions, tested against absolute paths with forward slashes. */
  readonly exclude?: readonly (string | RegExp)[];
}

function isPattern(value: unknown): boolean {
  try {
    return typeof value === 'string' ? Boolean(new RegExp(value)) : types.isRegExp(value);
  } catch {
    return false;
  }
}

const PLUGIN: OptionOwner = {
  name: "Tenon's plugin",
  rules: {
    tsconfig: {
      accepts: (value) => typeof value === 'string',
      describe: () => 'not a path',
      fix: 'name a tsconfig file or its folder.',
    },
    exclude: {
      accepts: (value) => Array.isArray(value) && value.every(isPattern),
      describe: () => 'not a list of regular expressions',
      fix: "write it like ['/generated/'], and not with globs.",
    },
  },
  refuse(message, fix) {
    throw compilerError('invalid-setup', message, fix);
  },
  notAnObject: () => "the options of Tenon's plugin are not an object.",
  invalid: (option, described) => `the option "${option}" is ${described}.`,
  advice: {
    notAnObject: "write tenon() or tenon({ tsconfig: 'tsconfig.json' }).",
    unknown: 'use "tsconfig" or "exclude". Under jest, options for ts-jest go in "tsJest".',
  },
};

/** Configuration files are seldom type-checked. */
export function checkOptions(options: Options): void {
  check(options, PLUGIN);
}

export function exclusionsOf({ exclude = [] }: Options): RegExp[] {
  return exclude.map((pattern) => new RegExp(pattern));
}

/** Whether the classes in a file get metadata. The path has forward slashes. */
export function isCompilable(file: string, exclusions: readonly RegExp[] = []): boolean {
  // `test` would remember its place in a pattern that has the flag `g`.
  return isTypeScript(file) && !isInstalled(file) && !exclusions.some((pattern) => file.search(pattern) >= 0);
}
