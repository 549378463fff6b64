/** For Tenon's command line. This entry point can change in any release. */
export { Builder, type BuildResult } from './hosts/build';
export { watchProgram } from './hosts/run';
export { Watcher } from './pipeline/watch';
