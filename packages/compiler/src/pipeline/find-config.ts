/** Finds tsconfig files, without loading TypeScript. */
import { posix } from 'node:path';
import { Disk } from '../cache/disk';
import { foldersAround, normalise, shown } from '../cache/paths';
import { compilerError } from '../facts/error';

export function findConfig(dir: string, disk = new Disk()): string | undefined {
  const candidates = foldersAround(dir).map((folder) => posix.join(folder, 'tsconfig.json'));
  return candidates.find((path) => disk.kind(path) === 'file');
}

/** Takes a tsconfig or its folder, as `tsc -p` does. */
export function configPathOf(given: string, disk = new Disk()): string {
  const path = normalise(disk.kind(normalise(given)) === 'folder' ? `${given}/tsconfig.json` : given);
  if (disk.kind(path) === 'file') return path;
  throw compilerError(
    'missing-tsconfig',
    `there is no ${shown(path)}.`,
    'check the path, or run `tenon init` to make one.',
  );
}
