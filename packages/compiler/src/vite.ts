export { tenon, tenon as default } from './hosts/vite';
export type { Options } from './pipeline/options';
