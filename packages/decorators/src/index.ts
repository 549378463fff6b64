// It has to be loaded before any decorated class, or `emitDecoratorMetadata` records nothing.
import 'reflect-metadata';

export { Inject, Named, Optional, PropertyInject } from './decorators';
export { Decorates, Injectable, OnActivate, Provides } from './providers';
export type { ProviderOptions } from './options';
export type { DependencyList, InjectableOptions, KeyList, PlainInjectableOptions, TypedOptions } from './providers';
export type {
  InjectDecorator,
  InjectableDecorator,
  ListedInjectableDecorator,
  NamedDecorator,
  OnActivateDecorator,
  OptionalDecorator,
  OrSubtype,
  PropertyInjectDecorator,
  ProvidedBy,
  ProvidesDecorator,
  TypedInjectableDecorator,
} from './verdicts';
