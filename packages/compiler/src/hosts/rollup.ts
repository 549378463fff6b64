import { isAbsolute } from 'node:path';
import { isTypeScript } from '../facts/paths';
import { Compiler } from '../pipeline/compiler';
import type { Options } from '../pipeline/options';
import { normalise } from '../pipeline/config';
import { resolveSource } from '../pipeline/resolve';
import { Inputs, toJavaScript } from './bundling';

/** A plugin for Rollup or Vite. Its hooks are not spelled out, so that it fits every version of their types. */
export interface Plugin {
  readonly name: string;
}

export interface RollupContext {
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
  let inputs = new Inputs(compiler);
  const isSource = (id: string): boolean => isAbsolute(id) && isTypeScript(id);
  const plugin = {
    name: 'tenon',
    buildStart(): void {
      compiler.refresh();
      inputs = new Inputs(compiler);
    },
    resolveId: {
      order: 'post',
      handler: (specifier: string, from?: string) =>
        from && isSource(from) ? resolveSource(specifier, normalise(from), compiler.configOf(from)) : undefined,
    },
    // Not `transform`, which would get JavaScript from @rollup/plugin-typescript, and is skipped for a cached file.
    load: {
      order: 'pre',
      handler(this: RollupContext, id: string) {
        if (!isSource(id)) return undefined;
        this.addWatchFile(id);
        const output = toJavaScript(compiler, id);
        for (const file of inputs.newFor(id)) this.addWatchFile(file);
        return output;
      },
    },
  };
  return plugin;
}
