import { types } from 'node:util';
import { compilerError } from '../facts/error';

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

/** Configuration files are seldom type-checked. */
export function checkOptions(options: Options): void {
  const refuse = (message: string, fix: string): never => {
    throw compilerError('invalid-setup', message, fix);
  };
  if (typeof options !== 'object' || options === null) {
    refuse(
      "the options of Tenon's plugin are not an object.",
      "write tenon() or tenon({ tsconfig: 'tsconfig.json' }).",
    );
  }
  const { tsconfig = '', exclude = [], ...others } = options;
  for (const name of Object.keys(others)) {
    refuse(
      `Tenon's plugin has no option "${name}".`,
      'use "tsconfig" or "exclude". Under jest, options for ts-jest go in "tsJest".',
    );
  }
  if (typeof tsconfig !== 'string')
    refuse('the option "tsconfig" is not a path.', 'name a tsconfig file or its folder.');
  if (!Array.isArray(exclude) || !exclude.every(isPattern)) {
    refuse(
      'the option "exclude" is not a list of regular expressions.',
      "write it like ['/generated/'], and not with globs.",
    );
  }
}
