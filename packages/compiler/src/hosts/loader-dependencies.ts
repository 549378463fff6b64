/** Tells a tool that runs loaders of all that a result depends on, for its watcher and for its cache. */
import { dirname, isAbsolute, normalize, relative } from 'node:path';
import { isInstalled } from '../cache/paths';
import { isTypeScript } from '../facts/paths';
import type { Compiler } from '../pipeline/compiler';

export interface DependencyContext {
  readonly resourcePath: string;
  readonly rootContext: string;
  /** Turbopack has no such object. */
  readonly _compilation?: { readonly outputOptions?: { readonly path?: string } };
  addDependency(file: string): void;
  addMissingDependency(file: string): void;
  addContextDependency(folder: string): void;
  emitWarning(warning: Error): void;
}

function contains(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return !/^\.\.([\\/]|$)/.test(way) && !isAbsolute(way);
}

/** Turbopack fails on a path outside its root, and does not say where that is. It holds the app and this loader. */
function smallestRoot({ rootContext, resourcePath }: DependencyContext): string {
  let root = rootContext;
  while (dirname(root) !== root && !(contains(root, __dirname) && contains(root, resourcePath))) root = dirname(root);
  return root;
}

export function addDependencies(context: DependencyContext, compiler: Compiler): void {
  const { files, folders, missing } = compiler.dependenciesOf(context.resourcePath);
  const root = context._compilation ? undefined : smallestRoot(context);
  const inReach = (paths: readonly string[]): string[] =>
    paths.filter((path) => !root || contains(root, path)).map(normalize);

  // The tool watches a folder with all that is under it, which must not be its own output or the installed packages.
  const written = [context.rootContext, context._compilation?.outputOptions?.path ?? context.rootContext];
  const tooWide = new Set(folders.filter((folder) => written.some((path) => contains(folder, path))));
  const inTooWide = tooWide.size > 0 ? compiler.inputs().files.filter((file) => tooWide.has(dirname(file))) : [];
  for (const file of inReach([...files, ...inTooWide])) context.addDependency(file);
  for (const file of inReach(missing)) context.addMissingDependency(file);
  for (const folder of inReach(folders.filter((each) => !tooWide.has(each)))) context.addContextDependency(folder);

  const unseen = root && files.find((file) => isTypeScript(file) && !isInstalled(file) && !contains(root, file));
  if (!unseen) return;
  const advice =
    'After a change to it, remove .next and start again; or install the packages of both in one workspace.';
  context.emitWarning(new Error(`Tenon reads types from ${unseen}, and cannot have Turbopack watch it. ${advice}`));
}
