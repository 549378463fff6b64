/** What jest leaves out of its map of files, from which `--watch` picks the tests that an edit bears on. */
import { posix } from 'node:path';
import { Disk } from '../cache/disk';
import { normalise } from '../cache/paths';
import { isTypeScript } from '../facts/paths';

/** A type that is only imported as such can change what is injected. */
const TYPE_IMPORT = /\b(?:import|export)\s+type\b[^'";]*?\bfrom\s*(['"])(.+?)\1/g;

/** A call of `discover()` with no argument, or with paths. */
const DISCOVER = /\bdiscover\(\s*((?:['"`][^)]*)?)\)/g;

/** The files that a call may search. Too many do no harm, so a glob stands for the folder that it starts in. */
function searchedBy(file: string, args: string): string[] {
  const disk = new Disk();
  const filesIn = (path: string): string[] => {
    if (disk.kind(path) !== 'folder') return [path];
    const { files, directories } = disk.list(path);
    const inner = directories.filter((name) => name !== 'node_modules' && !name.startsWith('.'));
    return [...files.filter(isTypeScript), ...inner].flatMap((name) => filesIn(`${path}/${name}`));
  };
  const paths = args ? Array.from(args.matchAll(/(['"`])(.*?)\1/g), (match) => match[2]) : ['.'];
  const dir = posix.dirname(normalise(file));
  const found = paths.flatMap((path) => filesIn(posix.join(dir, path.replace(/[^/]*[*?{].*/, ''))));
  return found.map((each) => `./${posix.relative(dir, each)}`);
}

/** Jest calls this if `dependencyExtractor` names this module. */
export function extract(text: string, file: string, usual: (text: string) => Set<string>): Set<string> {
  return new Set([
    ...usual(text),
    ...Array.from(text.matchAll(TYPE_IMPORT), (match) => match[2]),
    ...Array.from(text.matchAll(DISCOVER), (match) => searchedBy(file, match[1])).flat(),
  ]);
}
