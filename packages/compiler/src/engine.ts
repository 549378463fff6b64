/** An entry of its own, so that in the built package too, `pipeline/lazy.ts` finds it as `./engine`. */
export * from './pipeline/engine';
export type { Disk, Question } from './cache/disk';
