export { tenon, tenon as default } from './hosts/rollup';
export type { Options } from './pipeline/options';
