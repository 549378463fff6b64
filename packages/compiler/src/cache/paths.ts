/** Paths as TypeScript spells them, for code that must not load TypeScript. */
import { relative, resolve } from 'node:path';

/** TypeScript names files by absolute paths with forward slashes. */
export function normalise(path: string): string {
  return resolve(path).replaceAll('\\', '/');
}

/** For messages. */
export function shown(path: string): string {
  return relative(process.cwd(), path) || '.';
}

/** Whether a path belongs to an installed package, or is a folder of them. */
export function isInstalled(path: string): boolean {
  return /[\\/]node_modules([\\/]|$)/.test(path);
}

/** Other files, such as logs and an editor's backups, cannot change a result by coming or going. */
export function isSourceOrJson(path: string): boolean {
  return /\.([cm]?[jt]sx?|json)$/.test(path);
}

/** A folder and all that hold it, the nearest first. */
export function foldersAround(dir: string): string[] {
  const [folder, parent] = [normalise(dir), normalise(`${dir}/..`)];
  return folder === parent ? [folder] : [folder, ...foldersAround(parent)];
}
