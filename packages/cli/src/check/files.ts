import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';

/** A location is relative to its project, and an editor starts from the working folder. */
export function fromWorkingFolder(file: string, root: string): string {
  for (let dir = dirname(resolve(root)); ; dir = dirname(dir)) {
    if (existsSync(join(dir, file))) return relative('.', join(dir, file));
    if (dir === dirname(dir)) return file;
  }
}
