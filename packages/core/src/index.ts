export { Container, Scope } from './container/api';
export type { Resolving } from './container/api';
export type { ContainerOptions, DryRunReport, ScopeOptions } from './container/settings';
export type {
  Arguments,
  BindingOptions,
  ClassRegistration,
  CollectionRegistration,
  Conditions,
  DecoratorBuilder,
  DecoratorRegistration,
  DependenciesOf,
  HiddenConstructorOptions,
  LifeCycle,
  Lifetimes,
  MemberArguments,
  ParametersOf,
  Register,
  Registration,
  RegistrationBuilder,
  Scan,
  Scannable,
  ScopeValueRegistration,
  Suppression,
  ValueRegistration,
  ValuesOf,
} from './container/registration';
export type {
  Code,
  Diagnostic,
  ErrorCode,
  InfoCode,
  PathStep,
  SuspicionCode,
  WarningCode,
} from './diagnostics/diagnostic';
export { TenonError } from './diagnostics/error';
export type { GraphData, GraphEdge, GraphNode } from './inspect/graph-data';
export type {
  Any,
  ClassKey,
  Constructor,
  Dependencies,
  Dependency,
  Key,
  Lifetime,
  Name,
  Resolvable,
  Stated,
  Token,
  ValueOf,
} from './model/keys';
export { InjectionSite } from './model/markers';
export type {
  Assisted,
  DecorationSite,
  Factory,
  Family,
  Inject,
  Keyed,
  Lazy,
  Meta,
  Named,
  Owned,
  PropertyInfo,
  PropertySelector,
  Services,
  TypeOf,
} from './model/markers';
export type { SourceLocation } from './model/metadata';
export {
  all,
  assisted,
  factory,
  keyed,
  lazy,
  meta,
  named,
  optional,
  owned,
  promised,
  ref,
  stream,
  value,
} from './read/dependencies';
export { keyOf, token } from './read/tokens';
