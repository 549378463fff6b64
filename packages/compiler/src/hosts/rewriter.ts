import type { FileDependencies } from '../cache/disk';
import { Compiler } from '../pipeline/compiler';
import type { Options } from '../pipeline/options';

/** Adds metadata to TypeScript files, for a tool that Tenon has no plugin for. */
export interface Rewriter {
  /**
   * Gives the file with its metadata: still TypeScript, with every line where it was. Compile it without checking its
   * types. `map` is a source map as JSON, and is absent if nothing was added. By default `text` is read from disk.
   */
  rewrite(file: string, text?: string): { code: string; map?: string };
  /**
   * What the file's result depends on, for a tool's cache or watcher. It can also be asked after `rewrite` has thrown.
   * An installed package is represented by its package.json.
   */
  dependenciesOf(file: string): FileDependencies;
  /** Looks at the disk again. Any file's result can then differ, since it depends on types in other files. */
  refresh(): void;
}

/**
 * Makes a {@link Rewriter}. Keep it for all files, since it holds their types.
 *
 * @example
 * const { code, map } = createRewriter().rewrite('src/main.ts');
 */
export function createRewriter(options?: Options): Rewriter {
  const compiler = new Compiler(options);
  return {
    rewrite(file, text) {
      const { code, map } = compiler.rewrite(file, text, { keepsImports: true });
      return { code, map };
    },
    dependenciesOf: (file) => compiler.dependenciesOf(file),
    refresh: () => void compiler.refresh(),
  };
}
