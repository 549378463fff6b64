import { dirname, join } from 'node:path';
import ts from 'typescript';
import { foldersAround } from '../cache/paths';

export interface InstalledTypeScript {
  readonly dir: string;
  readonly version: string;
  /** The script behind its `tsc` command. */
  readonly tsc?: string;
}

/** The TypeScript that the project in a folder has installed, which need not be the compiler's own. */
export function typeScriptAt(dir: string): InstalledTypeScript | undefined {
  for (const folder of foldersAround(dir)) {
    const path = join(folder, 'node_modules/typescript/package.json');
    const manifest = ts.sys.fileExists(path) ? ts.readConfigFile(path, ts.sys.readFile).config : undefined;
    const { version, bin } = (manifest ?? {}) as { version?: unknown; bin?: { tsc?: string } };
    if (typeof version === 'string') return { dir: dirname(path), version, tsc: bin?.tsc && join(path, '..', bin.tsc) };
  }
  return undefined;
}
