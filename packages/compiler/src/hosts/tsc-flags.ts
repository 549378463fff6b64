/** The flags of `tsc`, as `tenon build` is given them. */
import ts from 'typescript';
import { normalise } from '../cache/paths';
import { compilerError } from '../facts/error';

export interface Flags {
  /** As they were written, for the project's `tsc`. */
  readonly words: readonly string[];
  readonly options: ts.CompilerOptions;
  /** The projects that `-b` names. Undefined without `-b`. */
  readonly projects?: readonly string[];
  /** They ask for something other than a build, as `--clean` and `--showConfig` do. */
  readonly buildsNothing: boolean;
}

const NO_BUILD = ['clean', 'dry', 'showConfig', 'listFilesOnly', 'init', 'version', 'all'];

/** Leaves out the flags that only TypeScript 7 has. They change nothing in its output. */
function withoutNewerFlags(words: readonly string[]): string[] {
  const hasCount = (i: number): boolean => /^--(checkers|builders) \d+$/.test(`${words[i]} ${words[i + 1]}`);
  return words.filter((word, i) => word !== '--singleThreaded' && !hasCount(i) && !hasCount(i - 1));
}

const { convertToOptionsWithAbsolutePaths } = ts as unknown as {
  convertToOptionsWithAbsolutePaths(options: object, absolute: (path: string) => string): ts.CompilerOptions;
};

export function readFlags(given: readonly string[]): Flags {
  const words = given.filter((word) => !/^(-b|--?build)$/.test(word));
  const isSolution = words.length < given.length;
  const known = withoutNewerFlags(words);
  const solution = isSolution ? ts.parseBuildCommand(known) : undefined;
  const single = isSolution ? undefined : ts.parseCommandLine(known);
  const [error] = (solution ?? single)!.errors;
  if (error) {
    const message = ts.flattenDiagnosticMessageText(error.messageText, ' ');
    throw compilerError('invalid-setup', message, 'see `tenon build --help`. It also takes the flags of tsc.');
  }
  if (single?.fileNames.length) {
    const message = `"${single.fileNames[0]}" is no flag. A build takes its files from a tsconfig.`;
    throw compilerError('invalid-setup', message, 'name the tsconfig with -p, or several with -b.');
  }
  const options = convertToOptionsWithAbsolutePaths(solution?.buildOptions ?? single!.options, normalise);
  return {
    words: words.filter((word) => !solution?.projects.includes(word)),
    options,
    projects: solution?.projects,
    buildsNothing: NO_BUILD.some((name) => options[name]),
  };
}
