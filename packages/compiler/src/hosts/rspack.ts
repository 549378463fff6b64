/** rspack takes webpack's plugins, but lets none change the loaders of a module. There the plugin adds a rule. */
import { join } from 'node:path';
import type { Options } from '../pipeline/options';

interface Rspack {
  readonly rspack: object;
  readonly options: { readonly module: { readonly rules: object[] } };
}

export const isRspack = (compiler: object): compiler is Rspack => 'rspack' in compiler;

export function addLoaderRule(rspack: Rspack, options: Options): void {
  const loader = join(__dirname, 'loader.js');
  rspack.options.module.rules.unshift({ test: /\.[cm]?tsx?$/, enforce: 'pre', loader, options });
}
