/** Loading TypeScript takes a good part of a second, so it waits until the cache has no answer. */
import { preload } from '../cache/compiled-module';
import type { Store } from '../cache/store';
import type * as Tools from './engine';

export type Engine = typeof Tools;

let loaded: Engine | undefined;

export function engine(store: Store): Engine {
  if (!loaded) preload(require.resolve('typescript'), store);
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- hooks and loaders cannot wait for an import
  return (loaded ??= require('./engine') as Engine);
}
