/** Which files a path of `discover()` stands for. */
import { posix } from 'node:path';
import type { Workspace } from './workspace';

interface Picomatch {
  (glob: string): (path: string) => boolean;
  scan(glob: string): { isGlob: boolean };
}
// eslint-disable-next-line @typescript-eslint/no-require-imports -- it has no declarations
const picomatch = require('picomatch/posix') as Picomatch;

const TEST = /(^|\/)(test|__tests__|__mocks__)\/|\.(test|spec|e2e-spec)\.[^/]*$/;

export interface Selection {
  /** The deepest folder that holds all that the path could ever match. */
  readonly folder: string;
  /** In the order of their paths. */
  readonly files: readonly string[];
  /** Those that match, but are tests or belong to another package. */
  readonly tests: readonly string[];
  readonly foreign: readonly string[];
}

/** A file can be named as it is, or as an import would name it. */
function spellingsOf(file: string): string[] {
  return [file, file.replace(/\.([cm]?)tsx?$/, '.$1js'), file.replace(/\.[cm]?[jt]sx?$/, '')];
}

/** With no path, it is the caller's folder, and the caller itself even if that is a test. */
export function select(workspace: Workspace, caller: string, path: string | undefined): Selection {
  const { folder, pattern } = splitPath(workspace, posix.dirname(caller), path ?? '.');
  const listed = new Set(workspace.filesIn(folder));
  if (caller.startsWith(posix.join(folder, '/'))) listed.add(caller);
  const inner = (file: string): string => posix.relative(folder, file);

  const candidates = [...listed].sort();
  const named = pattern ? candidates.filter((file) => spellingsOf(inner(file)).includes(pattern)) : [];
  const matches = named.length === 0 ? matcherOf(pattern) : undefined;
  const matching = matches ? candidates.filter((file) => matches(inner(file))) : named;
  const beside = path !== undefined && !pattern ? filesBeside(workspace, folder, path) : [];

  const own = workspace.packageOf(caller);
  const selection = { folder, files: [] as string[], tests: [] as string[], foreign: [] as string[] };
  for (const file of [...beside, ...matching]) {
    const isAskedFor = named.length > 0 || (path === undefined && file === caller);
    if (workspace.packageOf(file) !== own) selection.foreign.push(file);
    else if (!isAskedFor && isTest(inner(file))) selection.tests.push(file);
    else selection.files.push(file);
  }
  return selection;
}

/** The folders that a path starts with, and the rest. A folder such as `[id]` looks like a pattern, and means itself. */
function splitPath(workspace: Workspace, from: string, path: string): { folder: string; pattern: string } {
  const segments = path.split('/');
  let folder = from;
  while (segments.length > 0 && workspace.isFolder(posix.join(folder, segments[0]))) {
    folder = posix.join(folder, segments.shift()!);
  }
  return { folder, pattern: segments.filter(Boolean).join('/') };
}

/** Tests the path of a file within the folder. Undefined if the pattern can only be the name of one file. */
function matcherOf(pattern: string): ((file: string) => boolean) | undefined {
  if (!pattern) return () => true;
  if (!picomatch.scan(pattern).isGlob) return undefined;
  const matches = picomatch(pattern);
  // As in a tsconfig, a last segment with no wildcard can name a folder.
  const isBelow = picomatch.scan(posix.basename(pattern)).isGlob ? undefined : picomatch(`${pattern}/**`);
  return (file) => {
    const [source, output] = spellingsOf(file);
    return matches(source) || matches(output) || (isBelow?.(file) ?? false);
  };
}

/** `./orders` names `orders.ts` as well as the folder beside it. `./orders/` and `..` name only a folder. */
function filesBeside(workspace: Workspace, folder: string, path: string): string[] {
  if (/(^|\/)\.{0,2}$/.test(path)) return [];
  return [`${folder}.ts`, `${folder}.tsx`].filter(
    (file) => workspace.textOf(file) !== undefined && workspace.filesIn(posix.dirname(folder)).includes(file),
  );
}

/** Whether a path, relative to the folder that is searched, is that of a test or a mock. */
export function isTest(path: string): boolean {
  return TEST.test(path);
}
