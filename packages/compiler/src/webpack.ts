export { tenon, tenon as default } from './hosts/webpack';
export type { Options } from './pipeline/options';
