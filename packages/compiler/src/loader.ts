export { loader as default } from './hosts/standalone-loader';
export type { Options } from './pipeline/options';
