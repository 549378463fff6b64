import { isInstalled } from '../cache/paths';
import { Compiler } from '../pipeline/compiler';
import type { Options } from '../pipeline/options';
import { Rebuilds } from './rebuilds';

interface Build {
  /** Only the bundler has these two. */
  readonly config?: { readonly tsconfig?: string };
  onStart?(callback: () => void): void;
  onLoad(filter: { filter: RegExp }, callback: (args: { path: string }) => object | undefined): void;
}

/** A plugin for Bun's bundler, and for its runtime. */
export interface BunPlugin {
  name: string;
  setup(build: object): void;
}

/** The runtime does not let a plugin pass a file on, so the filter has to leave out installed packages. */
const OWN_TYPESCRIPT = /^(?!.*[\\/]node_modules[\\/]).*\.[cm]?tsx?$/;

/** Bun reads no source map from a plugin. It compiles decorators itself, so every line can stay where it was. */
function load(compiler: Compiler, path: string): object {
  return { contents: compiler.rewrite(path).code, loader: path.endsWith('x') ? 'tsx' : 'ts' };
}

/**
 * The plugin for `Bun.build`. For `bun run` and `bun test`, preload this module.
 *
 * @example
 * await Bun.build({ entrypoints: ['src/main.ts'], plugins: [tenon()] });
 */
export function tenon(options?: Options): BunPlugin {
  return {
    name: 'tenon',
    setup(build: Build) {
      const compiler = new Compiler(options, build.config?.tsconfig);
      build.onStart?.(() => void compiler.refresh());
      build.onLoad({ filter: OWN_TYPESCRIPT }, ({ path }) => load(compiler, path));
    },
  };
}

/** Bun does not watch a file that a plugin loads. It does watch one that is imported for its path alone. */
function watchFile(path: string): void {
  import(`${path}?tenon`, { with: { type: 'file' } }).catch(() => {});
}

/** Has `bun --watch` and `bun --hot` start again when a file changes, or a type or a mark that it depends on. */
function watchingLoader(compiler: Compiler, keepsAlive: boolean): (path: string) => object {
  const [loaded, watched] = [new Set<string>(), new Set<string>()];
  const rebuilds = new Rebuilds(compiler);
  let poller: NodeJS.Timeout | undefined;
  return (path) => {
    // Under --hot the process lives on, and a file that is loaded again starts a new round.
    if (loaded.has(path)) {
      compiler.refresh();
      for (const set of [loaded, watched]) set.clear();
    }
    loaded.add(path);
    rebuilds.served.add(path);
    const { files, folders } = compiler.inputs();
    // Bun cannot watch a folder in which `discover()` may find a new file. The timer also keeps its event loop running.
    if (folders.some((folder) => compiler.isSearched(folder))) poller ??= setInterval(() => rebuilds.watch(), 1000);
    if (!keepsAlive) poller?.unref();
    for (const file of [path, ...files, ...(poller ? [rebuilds.signalFile()] : [])]) {
      if (!watched.has(file) && !isInstalled(file)) watchFile(file);
      watched.add(file);
    }
    return load(compiler, path);
  };
}

let isRegistered = false;

/** Has Bun's runtime compile the files that it loads from now on. Elsewhere it does nothing. */
export function registerWithBun(): void {
  const { Bun } = globalThis as { Bun?: { plugin(plugin: BunPlugin): void } };
  if (!Bun || isRegistered) return;
  isRegistered = true;
  const compiler = new Compiler({ tsconfig: process.env.TENON_PROJECT || undefined });
  const isWatching = process.execArgv.some((flag) => flag === '--watch' || flag === '--hot');
  // `bun test` sets this variable, and does not tell whether it watches.
  const mayWatch = isWatching || process.env.NODE_ENV === 'test';
  const loadFile = mayWatch ? watchingLoader(compiler, isWatching) : (path: string) => load(compiler, path);
  Bun.plugin({
    name: 'tenon',
    setup: (build: Build) => build.onLoad({ filter: OWN_TYPESCRIPT }, ({ path }) => loadFile(path)),
  });
}
