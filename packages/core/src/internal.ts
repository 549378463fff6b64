/** For Tenon's own packages. Anything here can change in any release. */
export { addBinding, checkDependency, enterScope, holdsOn, verifyExcept, watchHolds } from './container/extensions';
export { assertLifetime } from './container/options';
export { unregisteredClass, unregisteredFactory } from './container/unregistered';
export { createError } from './diagnostics/error';
export { formatDiagnostic } from './diagnostics/format';
export { marksFor } from './model/marks';
export type { Marks, MemberMarks, PropertyMarks } from './model/marks';
export type { CallData } from './model/metadata';
export { SCOPE_VALUE } from './read/classes';
export { kindOf, takeCall, toClass, toFunction, toName, toType } from './read/requests';
export { tuning } from './resolve/wiring';
