/** Reads, for `tenon check`, the calls of a whole project that use a container. */
import { posix } from 'node:path';
import ts from 'typescript';
import type { Disk } from '../cache/disk';
import type { Uses } from '../facts/uses';
import { isTest } from '../read/discovery/paths';
import { Reader } from '../read/reader';
import { searchUses } from '../read/uses/search';
import type { Config } from './config';
import { filesOn } from './files';
import { createSourceHost, surroundingsOf } from './program';
import { lenientResolution } from './resolve';

/** Tests are left out, since they make containers of their own. */
export function readUses(config: Config, root: string, disk: Disk, compiles: (file: string) => boolean): Uses {
  const { options, projectReferences, dir } = config;
  const files = filesOn(disk);
  const host = { ...createSourceHost(config, files), ...lenientResolution(config) };
  const isSearched = (file: string): boolean => file === root || !isTest(posix.relative(dir, file));
  const rootNames = [...new Set([root, ...config.fileNames.filter(isSearched)])];
  const program = ts.createProgram({ rootNames, options, projectReferences, host });
  const reader = new Reader(program, surroundingsOf(config, files, compiles));
  const sources = program
    .getSourceFiles()
    .filter(({ fileName, isDeclarationFile }) => !isDeclarationFile && compiles(fileName) && isSearched(fileName));
  const found = searchUses(reader, sources, program.getSourceFile(root)!);
  // The cache holds JSON, and the rest of a key can have a bigint in it.
  const registrations = found.registrations.map(({ key: { id, name }, location }) => ({ key: { id, name }, location }));
  return { ...found, registrations };
}
