import { isAbsolute } from 'node:path';
import { normalise } from '../cache/paths';
import { isTypeScript } from '../facts/paths';
import { Compiler } from '../pipeline/compiler';
import type { Options } from '../pipeline/options';
import { toJavaScript } from './bundling';
import { Rebuilds } from './rebuilds';

/** A plugin for Rollup or Vite. Its hooks are not spelled out, so that it fits every version of their types. */
export interface Plugin {
  readonly name: string;
}

export interface RollupContext {
  readonly meta: { readonly watchMode?: boolean };
  addWatchFile(file: string): void;
}

/**
 * The Rollup plugin. It compiles TypeScript files to JavaScript with their metadata, and does not check types.
 *
 * @example
 * export default { input: 'src/main.ts', plugins: [tenon()] };
 */
export function tenon(options?: Options): Plugin {
  const compiler = new Compiler(options);
  const rebuilds = new Rebuilds(compiler);
  // Other plugins make up ids such as `App.vue?lang.ts`, which name no file.
  const isSource = (id: string): boolean =>
    isAbsolute(id) && isTypeScript(id) && compiler.disk.kind(normalise(id)) === 'file';
  // tsdown makes declarations from the text that it sees before any ordinary `transform`, so that has to be the source.
  let waitsForDeclarations = false;
  const plugin = {
    name: 'tenon',
    buildStart(this: RollupContext, { plugins }: { plugins: readonly Plugin[] }): void {
      waitsForDeclarations = plugins.some(({ name }) => name?.startsWith('rolldown-plugin-dts'));
      compiler.refresh();
      if (this.meta.watchMode) this.addWatchFile(rebuilds.signalFile());
    },
    buildEnd(this: RollupContext): void {
      if (this.meta.watchMode) rebuilds.watch();
    },
    closeWatcher: rebuilds.close,
    resolveId: {
      order: 'post',
      handler: (specifier: string, from?: string) =>
        from && isSource(from) && !specifier.includes('\0') ? compiler.resolve(specifier, from) : undefined,
    },
    // Not `transform`, which would get JavaScript from @rollup/plugin-typescript, and is skipped for a cached file.
    load: {
      order: 'pre',
      handler(this: RollupContext, id: string) {
        if (!isSource(id)) return undefined;
        this.addWatchFile(id);
        if (this.meta.watchMode) rebuilds.served.add(id);
        return waitsForDeclarations ? undefined : toJavaScript(compiler, id);
      },
    },
    transform(text: string, id: string) {
      // In a build of declarations alone, every file has been emptied by now.
      if (!waitsForDeclarations || !isSource(id) || /^(export \{ ?\};?)?$/.test(text.trim())) return undefined;
      return toJavaScript(compiler, id, 'preserve', text);
    },
  };
  return plugin;
}
