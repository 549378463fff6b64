import { resolve } from 'node:path';
import type { FileDependencies } from '../cache/disk';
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

/** esbuild never loads a file that is imported only for its types, and so watches it only if it is told to. */
class WatchList {
  private readonly reported = new Set<string>();
  private lastInputs?: FileDependencies;

  constructor(private readonly compiler: Compiler) {}

  /** The inputs of the compiler that this build has not been told of yet. */
  additions(): Loaded {
    const inputs = this.compiler.inputs();
    if (inputs === this.lastInputs) return {};
    this.lastInputs = inputs;
    return { watchFiles: this.takeNew([...inputs.files, ...inputs.missing]), watchDirs: this.takeNew(inputs.folders) };
  }

  clear(): void {
    this.reported.clear();
    this.lastInputs = undefined;
  }

  private takeNew(paths: readonly string[]): string[] {
    const added = paths.filter((path) => !this.reported.has(path));
    for (const path of added) this.reported.add(path);
    return added;
  }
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
      const watchList = new WatchList(compiler);
      build.onStart(() => {
        compiler.refresh();
        watchList.clear();
      });
      build.onLoad({ filter: /\.[cm]?tsx?$/, namespace: 'file' }, ({ path }) => {
        if (!compiler.compiles(path)) return undefined;
        try {
          const output = toTypeScript(compiler, path, undefined, { forEsbuild: true, keepsImports: !bundle });
          // With no contents, the file goes on to the next plugin.
          if (!output) return watchList.additions();
          return {
            contents: withInlineMap(output),
            loader: path.endsWith('x') ? 'tsx' : 'ts',
            ...watchList.additions(),
          };
        } catch (error) {
          if (!isTenonError(error)) throw error;
          return { errors: [{ text: error.message }], ...watchList.additions() };
        }
      });
    },
  };
}
