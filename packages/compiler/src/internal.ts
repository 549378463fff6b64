/** For Tenon's command line. This entry point can change in any release. */
export { cacheFolder } from './cache/store';
export { Watcher } from './cache/watch';
export type { Use, Uses } from './facts/uses';
export { Builder, type BuildResult } from './hosts/build';
export { WatchedProgram } from './hosts/run';
export { CheckedProject } from './hosts/uses';
