/** What the runtime takes from its platform, if that has it. Nothing is imported, so that it bundles for a browser. */

/** What Tenon uses of `AsyncLocalStorage`. */
export interface Storage<T> {
  getStore(): T | undefined;
  run<R>(store: T, fn: () => R): R;
  disable?(): void;
}

interface Platform {
  /** Edge runtimes have the class as a global, and a program can supply it. */
  readonly AsyncLocalStorage?: new <T>() => Storage<T>;
  readonly process?: Partial<NodeJS.Process>;
}

export const platform = globalThis as Platform;

export const builtin = ((name: string) => platform.process?.getBuiltinModule?.(name)) as Builtin;

interface Builtin {
  (name: 'node:async_hooks'): Pick<Platform, 'AsyncLocalStorage'> | undefined;
  (name: 'node:timers'): Pick<typeof globalThis, 'setTimeout' | 'clearTimeout'> | undefined;
  (name: 'node:util'): { types: { isProxy(value: unknown): boolean } } | undefined;
}

/** Absent where the platform has no async context. */
export function newStorage<T>(): Storage<T> | undefined {
  const Found = platform.AsyncLocalStorage ?? builtin('node:async_hooks')?.AsyncLocalStorage;
  return Found && new Found<T>();
}
