/** Where Tenon's loader goes among a file's other loaders, which run from the last to the first. */
import { join } from 'node:path';
import { memo } from '../facts/memo';

interface TsLoaderOptions {
  readonly transpileOnly?: boolean;
  readonly happyPackMode?: boolean;
  readonly configFile?: string;
  readonly compiler?: string;
  readonly compilerOptions?: object;
  readonly getCustomTransformers?: unknown;
}

export interface LoaderItem {
  readonly loader: string;
  readonly options?: object | string;
}

/** What one use of Tenon's loader does. */
export interface Step {
  /**
   * `keep` only notes the TypeScript that passes through, and a later step then works on that. The others give
   * JavaScript, TypeScript for any compiler, or TypeScript with its decorators as they were written.
   */
  readonly gives: 'keep' | 'javascript' | 'typescript' | 'rewritten';
  /** The tsconfig that ts-loader was told to use. */
  readonly configFile?: string;
}

const COMPILER = /[\\/](ts|swc|babel|esbuild)-loader[\\/]/;
const TS_LOADER = /[\\/]ts-loader[\\/]/;

const OWN_LOADER = join(__dirname, 'webpack-loader.js');

/** The step of Tenon's loader, if that is among these. */
export function stepAmong(loaders: readonly LoaderItem[]): Step | undefined {
  return loaders.find(({ loader }) => loader === OWN_LOADER)?.options as Step | undefined;
}

export function placeLoaders(loaders: LoaderItem[]): void {
  const found = loaders.findLastIndex(({ loader }) => COMPILER.test(loader));
  const compiler = loaders[found] as LoaderItem | undefined;
  const options = compiler && TS_LOADER.test(compiler.loader) ? optionsOf(compiler) : undefined;
  const step = (gives: Step['gives']): LoaderItem => ({
    loader: OWN_LOADER,
    options: { gives, configFile: options?.configFile } satisfies Step,
  });
  if (!compiler) loaders.push(step(loaders.length > 0 ? 'typescript' : 'javascript'));
  else if (!options) loaders.splice(found + 1, 0, step('typescript'));
  else if (options.transpileOnly || options.happyPackMode) loaders.splice(found + 1, 0, step('rewritten'));
  else {
    // ts-loader checks the text that it is given, and the arguments that Tenon adds are in no signature. So it gets
    // the file as it was, and the rewritten file is compiled after it: by ts-loader again, if that is customised.
    const isCustomised = options.getCustomTransformers || options.compiler || options.compilerOptions;
    const after = isCustomised
      ? [{ ...compiler, options: forEmitting(options) }, step('rewritten')]
      : [step('javascript')];
    loaders.splice(found, 1, ...after, compiler, step('keep'));
  }
}

/** Options can also be written as a query, as in `ts-loader?transpileOnly=true`. */
function optionsOf({ options = {} }: LoaderItem): TsLoaderOptions {
  if (typeof options !== 'string') return options;
  if (options.startsWith('{')) return JSON.parse(options);
  return Object.fromEntries([...new URLSearchParams(options)].map(([name, value]) => [name, value || true]));
}

const emitting = new WeakMap<object, object>();
let instances = 0;

/** The options of a second instance of ts-loader, which reports no type errors and writes no declarations. */
function forEmitting(options: TsLoaderOptions): object {
  const quiet = {
    noEmitOnError: false,
    declaration: false,
    declarationMap: false,
    composite: false,
    incremental: false,
  };
  return memo(emitting, options, () => ({
    ...options,
    instance: `tenon-${instances++}`,
    reportFiles: ['no file'],
    compilerOptions: { ...options.compilerOptions, ...quiet, declarationDir: undefined, tsBuildInfoFile: undefined },
  }));
}
