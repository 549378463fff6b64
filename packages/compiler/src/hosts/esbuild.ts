import { resolve } from 'node:path';
import { isTenonError } from '../facts/error';
import { Compiler } from '../pipeline/compiler';
import type { Options } from '../pipeline/options';
import { withInlineMap } from '../pipeline/transpile';
import { Inputs, toTypeScript } from './bundling';

interface Loaded {
  contents?: string;
  loader?: 'ts' | 'tsx';
  errors?: { text: string }[];
  watchFiles?: string[];
}

interface Build {
  readonly initialOptions: { readonly tsconfig?: string; readonly absWorkingDir?: string };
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
      const { tsconfig, absWorkingDir = '.' } = build.initialOptions;
      const compiler = new Compiler(options, tsconfig && resolve(absWorkingDir, tsconfig));
      let inputs: Inputs;
      build.onStart(() => {
        compiler.refresh();
        inputs = new Inputs(compiler);
      });
      build.onLoad({ filter: /\.[cm]?tsx?$/, namespace: 'file' }, ({ path }) => {
        if (!compiler.compiles(path)) return undefined;
        try {
          const output = toTypeScript(compiler, path);
          const watchFiles = inputs.newFor(path);
          // With no contents, the file goes on to the next plugin.
          if (!output) return { watchFiles };
          return { contents: withInlineMap(output), loader: path.endsWith('x') ? 'tsx' : 'ts', watchFiles };
        } catch (error) {
          if (!isTenonError(error)) throw error;
          return { errors: [{ text: error.message }], watchFiles: [path] };
        }
      });
    },
  };
}
