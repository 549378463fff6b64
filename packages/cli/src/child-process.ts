// What `tenon run`, `tenon check` and `tenon graph` share in starting a process for the user's file.
import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { UsageError } from './errors';

interface Paths {
  readonly file: string;
  readonly project?: string;
}

/** `wanted` says which file to name, if the user has named a folder. */
export function checkPaths({ file, project }: Paths, wanted: string): void {
  const missing = [file, project].find((path) => path !== undefined && !existsSync(path));
  if (missing !== undefined) throw new UsageError(`There is no file ${missing}.`);
  if (statSync(file).isDirectory()) throw new UsageError(`${file} is a folder. Name ${wanted}.`);
}

/** The arguments that make Node load TypeScript through the compiler. */
export function loaderArguments(): string[] {
  return ['--import', pathToFileURL(require.resolve('@tenon/compiler/register')).href];
}

/** This process's variables, and the one that tells the loader which tsconfig to use. */
export function environmentFor(project: string | undefined): NodeJS.ProcessEnv {
  return { ...process.env, ...(project && { TENON_PROJECT: resolve(project) }) };
}
