/** All that needs TypeScript. Code that has to start quickly reaches it through `lazy.ts`. */
import type { Config } from './config';
import { Project, type CompilerContext } from './project';

export { defaultConfig, readConfig } from './config';
export { exportsOf, needsModule, specifiersOf } from './module-syntax';
export { observing } from './observing';
export { resolveSource } from './resolve';
export { chainMaps, traceBack, transpile } from './transpile';
export { readUses } from './uses';
export { wholeProgram } from './whole-program';

export function createProject(config: Config, context: CompilerContext): Project {
  return new Project(config, context);
}
