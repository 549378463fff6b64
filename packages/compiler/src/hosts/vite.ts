import { existsSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { isTypeScript } from '../facts/paths';
import { Compiler } from '../pipeline/compiler';
import type { Options } from '../pipeline/options';
import { toTypeScript } from './bundling';
import { Rebuilds } from './rebuilds';
import type { Plugin, RollupContext } from './rollup';
import { DevServer, type ViteServer } from './vite-dev-server';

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
  return pluginFor(new Compiler(options), 'tenon');
}

/** A worker is built within another build, and is given the `outer` one's means of starting again. */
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
    configureServer(given: ViteServer): void {
      server?.close();
      if (isActive) server = new DevServer(compiler, given);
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
      if (!server && !outer && isActive && this.meta.watchMode) this.addWatchFile(rebuilds.signalFile());
    },
    buildEnd(this: RollupContext): void {
      if (server) server.close();
      else if (!outer && isActive && this.meta.watchMode) rebuilds.watch();
    },
    closeWatcher(): void {
      if (!outer) rebuilds.close();
    },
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
