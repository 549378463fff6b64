import type { ClassKey, Container, Dependency } from '@tenon/core';
import type { DynamicModule } from './declarations';
import type { ModuleRef } from './module-ref';

/** A controller, for whatever routes requests to it. */
export interface AppController {
  /** The class that has the routes. */
  readonly cls: ClassKey<unknown>;
  /** What to ask a scope of the app's container for. */
  readonly dependency: Dependency<unknown>;
}

/** An app that has started. Its `get` looks from the root module, and then in every other. */
export interface App extends ModuleRef, AsyncDisposable {
  /** Holds the providers as ordinary bindings. Use it for scopes and for `inspect()`. */
  readonly container: Container;
  /** Those of all modules: a module's own come before those of its imports. */
  readonly controllers: readonly AppController[];
  /** Is aborted as soon as `close` is called, before any callback or hook runs. */
  readonly closing: AbortSignal;
  /** Gives the `ModuleRef` of a module, by its class or its dynamic object. */
  select(module: ClassKey<unknown> | DynamicModule): ModuleRef;
  /** Adds work that `close` awaits before any hook, such as closing a server. The last one added runs first. */
  beforeClose(callback: () => unknown): void;
  /** On any of these signals, closes the app and then lets the signal end the process. By default, SIGINT and SIGTERM. */
  enableShutdownHooks(signals?: readonly string[]): this;
  /**
   * Waits for the requests in flight, calls the shutdown hooks and disposes the container. It rejects, once all that is
   * done, if any of it threw. A second call only waits.
   */
  close(signal?: string): Promise<void>;
}
