/** For Tenon's own packages. Anything here can change in any release. */
export { COMPOSITION_ROOT, assemble, containerOf } from './assembly';
export { declarationOf } from './declarations';
export { toKey } from './keys';
export { Stage, shutDown } from './life-cycle';
export { anywhere, seenFrom } from './visibility';
