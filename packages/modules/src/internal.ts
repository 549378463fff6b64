/** For Tenon's own packages. Anything here can change in any release. */
export { COMPOSITION_ROOT, assemble, containerOf } from './assembly';
export { declarationOf } from './declarations';
export { toKey } from './keys';
export type { Modules } from './loader';
export { describeMember, reflected } from './nest-injections';
export { injectionsOf, isNestModuleClass } from './nest-leftovers';
export { lifetimeOfScope } from './nest-scopes';
export { RunningModules } from './running';
export { IMPORT_CYCLE, isObject, type Class, type ListName } from './values';
export { anywhere, seenFrom } from './visibility';
