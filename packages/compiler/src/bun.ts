import { registerWithBun } from './hosts/bun';

export { tenon, tenon as default, type BunPlugin } from './hosts/bun';
export type { Options } from './pipeline/options';

// This module is what bunfig.toml preloads.
registerWithBun();
