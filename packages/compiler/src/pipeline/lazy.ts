/** Loading TypeScript takes a good part of a second, so it waits until the cache has no answer. */
import type { Store } from '../cache/store';
import type * as Tools from './engine';

export type Engine = typeof Tools;

export function engine(_store: Store): Engine {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- hooks and loaders cannot wait for an import
  return require('./engine');
}
