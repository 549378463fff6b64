// It has to be loaded before any decorated class, or `emitDecoratorMetadata` records nothing.
import 'reflect-metadata';

export { Inject, Named, Optional, PropertyInject } from './decorators';
export { Decorates, Injectable, OnActivate, Provides } from './providers';
