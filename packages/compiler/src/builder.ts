/** An entry of its own, so that `internal.ts` can load it when it is needed. */
export { Builder } from './hosts/build';
