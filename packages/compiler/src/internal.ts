/** For Tenon's command line. This entry point can change in any release. */
import type * as Building from './builder';

export { cacheFolder } from './cache/store';
export { Watcher } from './cache/watch';
export type { Use, Uses } from './facts/uses';
export type { Builder, BuildResult } from './hosts/build';
export { WatchedProgram } from './hosts/run';
export { CheckedProject } from './hosts/uses';

/** Only this loads TypeScript at once. The rest does so when the cache has no answer. */
export function createBuilder(project?: string, flags?: readonly string[]): Building.Builder {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- an import would load it for every command
  return new (require('./builder') as typeof Building).Builder(project, flags);
}
