/** What `tenon run --watch` watches. */
import ts from 'typescript';
import { Compiler } from '../pipeline/compiler';
import { configPathOf, findConfig, normalise } from '../pipeline/config';
import { lenientOptions } from '../pipeline/resolve';
import type { Watcher } from '../pipeline/watch';

/** Adds a program's project and all that it imports, even for types alone. */
export function watchProgram(watcher: Watcher, file: string, tsconfig?: string): void {
  const entry = normalise(file);
  const nearest = tsconfig ? configPathOf(tsconfig) : findConfig(entry);
  watcher.add(nearest ? [entry, nearest] : [entry]);
  const config = new Compiler({ tsconfig }).configOf(entry);
  const options = { ...lenientOptions(config), allowJs: true, noLib: true, types: [] };
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getSourceFile = (name, ...rest) => (name.includes('/node_modules/') ? undefined : getSourceFile(name, ...rest));
  const program = ts.createProgram([entry, ...config.fileNames], options, host);
  watcher.add(
    program.getSourceFiles().map(({ fileName }) => fileName),
    [config],
  );
}
