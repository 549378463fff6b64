/** For Tenon's command line. This entry point can change in any release. */
export { cacheFolder } from './cache/store';
export { Watcher } from './cache/watch';
export { Builder, type BuildResult } from './hosts/build';
export { WatchedProgram } from './hosts/run';
