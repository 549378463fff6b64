export { tenon, tenon as default, type EsbuildPlugin } from './hosts/esbuild';
export type { Options } from './pipeline/options';
