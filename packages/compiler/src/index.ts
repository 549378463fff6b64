export type { FileDependencies } from './cache/disk';
export { createRewriter, type Rewriter } from './hosts/rewriter';
export type { Options } from './pipeline/options';
