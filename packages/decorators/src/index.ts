// It has to be loaded before any decorated class, or `emitDecoratorMetadata` records nothing.
import 'reflect-metadata';

export { Inject, Injectable, Named, Optional, PropertyInject } from './decorators';
