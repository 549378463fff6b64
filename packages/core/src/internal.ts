/** For Tenon's own packages. Anything here can change in any release. */
export { collectionBinding, serviceBinding, startBinding } from './container/bindings';
export { existsIn, isController } from './container/controllers';
export { foundBindings, readDiscover, type Discovered } from './container/discover';
export { Builder } from './container/builder';
export {
  addBinding,
  buildSingleton,
  checkDependency,
  detach,
  enterScope,
  extend,
  holdsOn,
  lend,
  observe,
  openScopeTagged,
  previewOf,
  servicesOf,
  unlessLooping,
  verifyExcept,
  watchHolds,
} from './container/extensions';
export type { Built, Service } from './container/extensions';
export { requestFor, unregisteredClass, unregisteredFactory } from './container/unregistered';
export { createError } from './diagnostics/error';
export { severityOf, toDiagnostic } from './diagnostics/fault';
export { formatDiagnostic, list, summarise } from './diagnostics/format';
export { kindOf } from './diagnostics/kind-of';
export { ANY_VALUE, checkOptions, type OptionRule } from './diagnostics/options';
export { notCompiled } from './explain/misuse/setup';
export { Binding } from './model/binding';
export type { Callback, Class, FactoryProvider, Hook, Module } from './model/binding';
export { marksFor, marksOf } from './model/marks';
export type { Marks, MemberMarks, MethodMarks, PropertyMarks, ProviderMarks } from './model/marks';
export type { CallData, ClassData, TypeData } from './model/metadata';
export { identityOf, isObject, labelOf, nameIn, nameOf, quote, textOf, wrap } from './model/types';
export { SCOPE_VALUE, className, classType, dataOf, isClass } from './read/classes';
export { ownLifetime } from './read/definition';
export { settle } from './read/dependencies';
export { asksFor, idsOf } from './read/identity';
export { carriedType, dependency, takeCall, toClass, toFunction, toName, toType } from './read/requests';
export { Activity } from './runtime/activity';
export { runOutside } from './runtime/ambient';
export { tuning } from './runtime/generate';
export { forwardsTo, hasMember, isThenable } from './runtime/members';
