/** The scope that `container.get` finds by itself. */
import { newStorage, platform, type Storage } from './platform';
import type { Runtime, ScopeState } from './state';

/** The ambient scopes, innermost first, and one at most for each container. */
type Frames = readonly ScopeState[] | undefined;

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

const fallback = synchronousStorage();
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
  return outer ? [scope, ...outer.filter(({ runtime }) => runtime !== scope.runtime)] : [scope];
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

export function hasAmbientScope(): boolean {
  return storage.getStore() !== undefined;
}

export function runOutside<R>(fn: () => R): R {
  return storage.getStore() ? storage.run(undefined, fn) : fn();
}

/** The innermost ambient scope of a container, of a parent or of a child. */
export function ambientScope(runtime: Runtime): ScopeState | undefined {
  const frames = storage.getStore();
  if (frames === undefined) return undefined;
  for (const scope of frames) {
    if (
      scope.runtime === runtime ||
      scope.isWithin(runtime.base.root) ||
      runtime.root.isWithin(scope.runtime.base.root)
    )
      return scope.isScope ? scope : undefined;
  }
  return undefined;
}
