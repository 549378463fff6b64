import { existsSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { isTypeScript } from '../facts/paths';
import { Compiler } from '../pipeline/compiler';
import type { Options } from '../pipeline/options';
import { Inputs, toTypeScript } from './bundling';
import type { Plugin, RollupContext } from './rollup';

interface FileWatcher {
  add(files: string[]): void;
  emit(event: 'change', file: string): void;
  prependListener(event: string, listener: (file: string) => void): void;
}

/** With these, what is loaded is a wrapper that Vite wrote, and not the file. */
const WRAPPED = /[?&](raw|url|worker|sharedworker)(&|$)/;

/**
 * The plugin for Vite and Vitest.
 *
 * @example
 * export default defineConfig({ plugins: [tenon()] });
 */
export function tenon(options?: Options): Plugin {
  const compiler = new Compiler(options);
  let inputs = new Inputs(compiler);
  let watcher: FileWatcher | undefined;
  let passing = false;
  /** The rewritten text of each file that the dev server holds. */
  const served = new Map<string, string>();

  /** Reports the files whose metadata an edit elsewhere has changed, as if they had been edited too. */
  const passOn = (edited: string): void => {
    served.delete(edited);
    if (!/\.([cm]?[jt]sx?|json)$/.test(edited)) return;
    compiler.refresh();
    const affected = [...served.keys()].filter((file) => {
      try {
        return compiler.rewrite(file).code !== served.get(file);
      } catch {
        // Vite shows the error when it asks for the file again.
        return true;
      }
    });
    passing = true;
    for (const file of affected) watcher!.emit('change', file);
    passing = false;
  };

  const plugin = {
    name: 'tenon',
    enforce: 'pre',
    configureServer(server: { watcher: FileWatcher }): void {
      watcher = server.watcher;
      for (const event of ['add', 'change', 'unlink'])
        watcher.prependListener(event, (file) => passing || passOn(file));
    },
    buildStart(): void {
      compiler.refresh();
      inputs = new Inputs(compiler);
    },
    // Vite 7 and earlier build with Rollup, which keeps the result for a file that has not changed.
    shouldTransformCachedModule: ({ id }: { id: string }) => (isTypeScript(id) ? true : undefined),
    transform(this: RollupContext, text: string, id: string) {
      const file = id.replace(/\?.*/s, '');
      if (!isAbsolute(file) || !compiler.compiles(file) || WRAPPED.test(id) || !existsSync(file)) return undefined;
      const output = toTypeScript(compiler, file, text);
      if (watcher) {
        served.set(file, compiler.rewrite(file).code);
        watcher.add(inputs.newFor(file));
      } else for (const input of inputs.newFor(file)) this.addWatchFile(input);
      return output;
    },
  };
  return plugin;
}
