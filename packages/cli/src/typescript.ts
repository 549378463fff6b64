import { createRequire } from 'node:module';
import type TypeScript from 'typescript';

/** The compiler's copy. A dependency of our own would be a second one in a project on another TypeScript. */
export const ts: typeof TypeScript = createRequire(require.resolve('@tenon/compiler/package.json'))('typescript');
