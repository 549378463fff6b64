export { tenon, tenon as default, type Plugin } from './hosts/rollup';
export type { Options } from './pipeline/options';
