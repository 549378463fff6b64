export { tenon, tenon as default, type WebpackPlugin } from './hosts/webpack';
export type { Options } from './pipeline/options';
