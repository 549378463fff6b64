/** The methods that an app calls on its singletons and on the transients that they hold. Each is awaited. */

/** Starts after all that it needs. */
export interface OnModuleInit {
  /** Runs once the singletons have been built. */
  onModuleInit(): unknown;
}

/** Starts once every `onModuleInit` has run. */
export interface OnApplicationBootstrap {
  /** Runs last in the start. */
  onApplicationBootstrap(): unknown;
}

/** Stops before all that it needs. */
export interface OnModuleDestroy {
  /** Runs once the requests in flight have ended. */
  onModuleDestroy(): unknown;
}

/** Stops once every `onModuleDestroy` has run. */
export interface BeforeApplicationShutdown {
  /** Gets the signal that closed the app, if one did. */
  beforeApplicationShutdown(signal?: string): unknown;
}

/** Stops last, just before the container is disposed. */
export interface OnApplicationShutdown {
  /** Gets the signal that closed the app, if one did. */
  onApplicationShutdown(signal?: string): unknown;
}

export const START_HOOKS = ['onModuleInit', 'onApplicationBootstrap'] as const;
export const STOP_HOOKS = ['onModuleDestroy', 'beforeApplicationShutdown', 'onApplicationShutdown'] as const;

export type Hook = (typeof START_HOOKS | typeof STOP_HOOKS)[number];
