import { resolve } from 'node:path';
import { isTenonError } from '../facts/error';
import { Compiler } from '../pipeline/compiler';
import type { Options } from '../pipeline/options';
import { withInlineMap } from '../pipeline/output';
import { toTypeScript } from './bundling';

interface Loaded {
  contents?: string;
  loader?: 'ts' | 'tsx';
  errors?: { text: string }[];
  watchFiles?: string[];
  watchDirs?: string[];
}

interface Build {
  readonly initialOptions: { readonly tsconfig?: string; readonly absWorkingDir?: string; readonly bundle?: boolean };
  onStart(callback: () => void): void;
  onLoad(
    filter: { filter: RegExp; namespace?: string },
    callback: (args: { path: string }) => Loaded | undefined,
  ): void;
}

/** A plugin for esbuild. */
export interface EsbuildPlugin {
  name: string;
  setup(build: object): void;
}

/**
 * The esbuild plugin.
 *
 * @example
 * await esbuild.build({ entryPoints: ['src/main.ts'], bundle: true, plugins: [tenon()] });
 */
export function tenon(options?: Options): EsbuildPlugin {
  return {
    name: 'tenon',
    setup(build: Build) {
      const { tsconfig, absWorkingDir = '.', bundle } = build.initialOptions;
      const compiler = new Compiler(options, tsconfig && resolve(absWorkingDir, tsconfig));
      const reported = new Set<unknown>();
      const isNew = (input: unknown): boolean => !reported.has(input) && Boolean(reported.add(input));
      // esbuild never loads a file that is imported only for its types, and so would not watch it.
      const watched = (): Loaded => {
        if (!isNew(compiler.inputs())) return {};
        const { files, folders, missing } = compiler.inputs();
        return { watchFiles: [...files, ...missing].filter(isNew), watchDirs: folders.filter(isNew) };
      };
      build.onStart(() => {
        compiler.refresh();
        reported.clear();
      });
      build.onLoad({ filter: /\.[cm]?tsx?$/, namespace: 'file' }, ({ path }) => {
        if (!compiler.compiles(path)) return undefined;
        try {
          const output = toTypeScript(compiler, path, undefined, { forEsbuild: true, keepsImports: !bundle });
          // With no contents, the file goes on to the next plugin.
          if (!output) return watched();
          return { contents: withInlineMap(output), loader: path.endsWith('x') ? 'tsx' : 'ts', ...watched() };
        } catch (error) {
          if (!isTenonError(error)) throw error;
          return { errors: [{ text: error.message }], ...watched() };
        }
      });
    },
  };
}
