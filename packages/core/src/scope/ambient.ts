/** The scope that `container.get` finds by itself. */
import type { RootState, ScopeState } from './state';

/** The ambient scopes, innermost first, and one at most for each container. */
type Frames = readonly ScopeState[] | undefined;

/** What Tenon uses of `AsyncLocalStorage`. */
export interface Storage<T> {
  getStore(): T | undefined;
  run<R>(store: T, fn: () => R): R;
  disable?(): void;
}

function synchronousStorage(): Storage<Frames> {
  let current: Frames;
  return {
    getStore: () => current,
    run(frames, fn) {
      const outer = current;
      current = frames;
      try {
        return fn();
      } finally {
        current = outer;
      }
    },
  };
}

interface Platform {
  readonly AsyncLocalStorage?: new <T>() => Storage<T>;
  readonly process?: Partial<NodeJS.Process>;
}

const platform = globalThis as Platform;
const fallback = synchronousStorage();

/** Absent where the platform has no async context. */
export function newStorage<T>(): Storage<T> | undefined {
  // Edge runtimes have the class as a global. Node's module is not imported, so that the core bundles for a browser.
  const Found: Platform['AsyncLocalStorage'] =
    platform.AsyncLocalStorage ?? platform.process?.getBuiltinModule?.('node:async_hooks')?.AsyncLocalStorage;
  return Found && new Found<T>();
}

let storage = newStorage<Frames>() ?? fallback;

/** Whether the ambient scope lasts across an `await`. */
export const spansAwaits = (): boolean => storage !== fallback;

/** A program that supplies the global does so after its imports have run, so the fallback is never final. */
function storageToEnter(): Storage<Frames> {
  if (storage === fallback && platform.AsyncLocalStorage && !fallback.getStore())
    storage = new platform.AsyncLocalStorage();
  return storage;
}

function framesWith(scope: ScopeState): Frames {
  const outer = storage.getStore();
  return outer ? [scope, ...outer.filter(({ root }) => root !== scope.root)] : [scope];
}

export function runIn<R>(scope: ScopeState, fn: () => R): R {
  return storage.getStore()?.[0] === scope ? fn() : storageToEnter().run(framesWith(scope), fn);
}

/** The function gets the scopes that are ambient now, and none of those of its caller. */
export function bindTo<A extends unknown[], R>(scope: ScopeState, fn: (...args: A) => R): (...args: A) => R {
  const frames = framesWith(scope);
  return function (this: unknown, ...args) {
    return storageToEnter().run(frames, () => fn.apply(this, args));
  };
}

export function runOutside<R>(fn: () => R): R {
  return storage.getStore() ? storage.run(undefined, fn) : fn();
}

/** The innermost ambient scope of a container, of a parent or of a child. */
export function ambientScope(root: RootState): ScopeState | undefined {
  const frames = storage.getStore();
  if (frames === undefined) return undefined;
  for (const scope of frames) {
    if (scope.root === root || scope.isWithin(root.host) || root.isWithin(scope.root.host))
      return scope.isScope ? scope : undefined;
  }
  return undefined;
}
