export { tenon, tenon as default } from './hosts/vite';
export type { Plugin } from './hosts/rollup';
export type { Options } from './pipeline/options';
