export { Inject, Injectable, Optional, PropertyInject } from '@tenon/decorators';
export type { App, AppController } from './app';
export { createApp, createTestingApp, type TestingOptions } from './create-app';
export {
  Global,
  Module,
  type DynamicModule,
  type ModuleDecorator,
  type ModuleImport,
  type ModuleMetadata,
} from './declarations';
export { discover, type DiscoveredProviders } from './discover';
export type {
  BeforeApplicationShutdown,
  OnApplicationBootstrap,
  OnApplicationShutdown,
  OnModuleDestroy,
  OnModuleInit,
} from './hooks';
export { forwardRef, type ForwardReference, type InjectionToken } from './keys';
export type { ModuleOverride } from './module-overrides';
export { ModuleRef, type LookupOptions } from './module-ref';
export { ProviderScope, Scope, append, collection, decorate, provide } from './providers';
export type {
  BuiltProvider,
  ClassProvider,
  ExistingProvider,
  FactoryProvider,
  Provider,
  ValueProvider,
} from './providers';
