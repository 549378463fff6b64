import ts from 'typescript';
import type { Disk } from '../cache/disk';
import { normalise } from '../cache/paths';

/** TypeScript's own matching of `include` and `exclude`, which its declarations leave out. */
const { matchFiles } = ts as unknown as { matchFiles(...args: unknown[]): string[] };

/**
 * Runs `work` with `ts.sys` reading through `disk`. TypeScript and the reader both use `ts.sys`, so no read of theirs
 * can be left out of a result's dependencies.
 */
export function observing<T>(disk: Disk, work: () => T): T {
  const { sys } = ts;
  const list = (dir: string): ReturnType<Disk['list']> => disk.list(normalise(dir));
  const realpath = (path: string): string => disk.realPath(path);
  const replacements: Partial<ts.System> = {
    realpath,
    readFile: (path) => disk.text(normalise(path)),
    fileExists: (path) => disk.kind(normalise(path)) === 'file',
    directoryExists: (path) => disk.kind(normalise(path)) === 'folder',
    getDirectories: (path) => list(path).directories,
    readDirectory: (path, extensions, exclude, include, depth) =>
      matchFiles(
        path,
        extensions,
        exclude,
        include,
        sys.useCaseSensitiveFileNames,
        process.cwd(),
        depth,
        list,
        realpath,
      ),
  };
  const originals = Object.keys(replacements).map((name) => [name, sys[name as keyof ts.System]]);
  Object.assign(sys, replacements);
  try {
    return work();
  } finally {
    Object.assign(sys, Object.fromEntries(originals));
  }
}
