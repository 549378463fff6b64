/** The jest transformer: `transform: { '\\.[cm]?tsx?$': '@tenon/compiler/jest' }`. */
import { createTransformer } from './hosts/jest';
import { extract } from './hosts/jest-dependencies';

export { createTransformer, extract };
export type { JestOptions, JestTransformer } from './hosts/jest';
export type { JestContext } from './hosts/ts-jest';
export default { createTransformer, extract };
