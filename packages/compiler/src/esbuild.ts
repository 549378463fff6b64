export { tenon, tenon as default } from './hosts/esbuild';
export type { Options } from './pipeline/options';
