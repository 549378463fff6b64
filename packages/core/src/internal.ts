/** For Tenon's own packages. Anything here can change in any release. */

// Providers and keys, apart from any container.
export type { Builder } from './container/builder';
export { KeyView } from './container/key-view';
export { creationIn, startProvider } from './container/providers';
export { Search } from './container/search';
export type { Binding, Module } from './model/binding';
export { takeCall, toName } from './read/requests';

// A container that an app starts, watches and extends.
export { unlessLooping } from './container/extensions';
export { ContainerHandle } from './container/handle';
export type { Built, Service } from './container/services';
export { Activity } from './runtime/activity';

// Classes, and what decorators record on them.
export { marksFor, marksOf } from './model/marks';
export type { Marks, MemberMarks, MethodMarks, PropertyMarks, ProviderMarks } from './model/marks';
export { summaryOf } from './read/class-summary';
export { className, isClass } from './read/classes';

// Errors in the core's format and words.
export { createError } from './diagnostics/error';
export { toDiagnostic } from './diagnostics/fault';
export { list, summarise } from './diagnostics/format';
export { kindOf } from './diagnostics/kind-of';
export { checkOptions } from './diagnostics/options';
