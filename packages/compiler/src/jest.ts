/** The jest transformer: `transform: { '\\.[cm]?tsx?$': '@tenon/compiler/jest' }`. */
import { createTransformer } from './hosts/jest';

export { createTransformer, type JestOptions } from './hosts/jest';
export default { createTransformer };
