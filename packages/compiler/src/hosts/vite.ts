import { existsSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { isInstalled } from '../cache/paths';
import { isTypeScript } from '../facts/paths';
import { Compiler } from '../pipeline/compiler';
import type { Options } from '../pipeline/options';
import { toTypeScript } from './bundling';
import type { Plugin, RollupContext } from './rollup';
import { Rebuilds, Served } from './served';

interface FileWatcher {
  add(files: string[]): void;
  emit(event: 'change', file: string): void;
  prependListener(event: string, listener: (file: string) => void): void;
}

interface UserConfig {
  readonly plugins?: unknown[];
  readonly test?: { projects?: unknown; workspace?: unknown };
}

type DefineCacheKey = (generator: (module: { id: string }) => string | undefined) => void;

interface VitestContext {
  readonly defineCacheKeyGenerator?: DefineCacheKey;
  readonly experimental_defineCacheKeyGenerator?: DefineCacheKey;
}

/** With these, what is loaded is a wrapper that Vite wrote, and not the file. */
const WRAPPED = /[?&](raw|url|worker|sharedworker)(&|$)/;

/**
 * The plugin for Vite and Vitest. It also compiles web workers and Vitest's inline projects.
 *
 * @example
 * export default defineConfig({ plugins: [tenon()] });
 */
export function tenon(options?: Options): Plugin {
  const compiler = new Compiler(options);
  return pluginFor(compiler, 'tenon');
}

function pluginFor(compiler: Compiler, name: 'tenon' | 'tenon:inherited', outer?: Rebuilds): Plugin {
  const rebuilds = outer ?? new Rebuilds(compiler);
  let isActive = true;
  let server: DevServer | undefined;
  const fileOf = (id: string): string | undefined => {
    const file = id.replace(/\?.*/s, '');
    return isActive && isAbsolute(file) && compiler.compiles(file) && !WRAPPED.test(id) && existsSync(file)
      ? file
      : undefined;
  };

  const plugin = {
    name,
    enforce: 'pre',
    // Workers and inline projects have lists of plugins of their own.
    config({ test }: UserConfig): object {
      for (const key of ['projects', 'workspace'] as const) {
        if (!Array.isArray(test?.[key])) continue;
        test[key] = test[key].map((project) => withPlugin(project, () => pluginFor(compiler, 'tenon:inherited')));
      }
      return { worker: { plugins: () => [pluginFor(compiler, 'tenon:inherited', rebuilds)] } };
    },
    // A file must be compiled once, and by the plugin that the user listed, if there is one.
    configResolved({ plugins }: { plugins: readonly Plugin[] }): void {
      const named = (wanted: string): Plugin | undefined => plugins.find((each) => each.name === wanted);
      const chosen = named('tenon') ?? named('tenon:inherited') ?? plugin;
      isActive = name === 'tenon' || chosen === plugin;
    },
    configureServer({ watcher }: { watcher: FileWatcher }): void {
      if (isActive) server = new DevServer(compiler, watcher);
    },
    // Vitest's cache on disk knows only a file's own text.
    configureVitest(vitest: VitestContext): void {
      (vitest.defineCacheKeyGenerator ?? vitest.experimental_defineCacheKeyGenerator)?.(({ id }) => {
        const file = fileOf(id);
        if (file) server?.serve(file);
        return file && compiler.versionOf(file);
      });
    },
    buildStart(this: RollupContext): void {
      compiler.refresh();
      if (!server && !outer && isActive && this.meta.watchMode) this.addWatchFile(rebuilds.file());
    },
    buildEnd(this: RollupContext): void {
      if (!server && !outer && isActive && this.meta.watchMode) rebuilds.watch();
    },
    closeWatcher: () => outer ?? rebuilds.close(),
    // Vite 7 and earlier build with Rollup, which keeps the result for a file that has not changed.
    shouldTransformCachedModule: ({ id }: { id: string }) => (isTypeScript(id) ? true : undefined),
    transform(this: RollupContext, text: string, id: string) {
      const file = fileOf(id);
      if (!file) return undefined;
      if (server) server.serve(file, text);
      else if (outer || this.meta.watchMode) rebuilds.served.add(file, text);
      return toTypeScript(compiler, file, text);
    },
  };
  return plugin;
}

/** An inline project is a configuration, or a promise or function that gives one. A path has its own file. */
function withPlugin(project: unknown, make: () => Plugin): unknown {
  if (typeof project === 'function') return (...args: unknown[]) => withPlugin(project(...args), make);
  if (project instanceof Promise) return project.then((config) => withPlugin(config, make));
  if (typeof project !== 'object' || project === null) return project;
  return { ...project, plugins: [make(), ...((project as UserConfig).plugins ?? [])] };
}

/** Reports to the dev server the files whose metadata an edit elsewhere has changed, as if they had been edited too. */
class DevServer {
  private readonly served: Served;
  private readonly watched = new Set<string>();
  private isPassing = false;
  private isDue = false;

  constructor(
    private readonly compiler: Compiler,
    private readonly watcher: FileWatcher,
  ) {
    this.served = new Served(compiler);
    for (const event of ['add', 'change', 'unlink']) watcher.prependListener(event, (file) => this.passOn(file));
  }

  serve(file: string, text?: string): void {
    this.served.add(file, text);
    this.watchInputs();
  }

  private passOn(edited: string): void {
    if (this.isPassing || !/\.([cm]?[jt]sx?|json)$/.test(edited)) return;
    const stale = this.served.takeStale();
    this.watchInputs();
    this.isPassing = true;
    for (const file of stale) this.watcher.emit('change', file);
    this.isPassing = false;
  }

  /** The server watches its root, and a project can reach beyond that. Listing the inputs waits for a quiet moment. */
  private watchInputs(): void {
    if (this.isDue) return;
    this.isDue = true;
    setTimeout(() => {
      this.isDue = false;
      const { files, folders } = this.compiler.inputs();
      const added = [...files, ...folders].filter((path) => !isInstalled(path) && !this.watched.has(path));
      for (const path of added) this.watched.add(path);
      if (added.length > 0) this.watcher.add(added);
    }, 50).unref();
  }
}
