/** Holds tell whoever opened a scope that work is still going on in it. `dispose()` itself does not wait for them. */
import type { ScopeState } from './state';

/** A hold on a nested scope is one on its parents too. */
function change(scope: ScopeState, by: number): void {
  for (let at = scope; at.isScope; at = at.parent!) {
    const extras = (at.extras ??= {});
    extras.holds = countHolds(at) + by;
    if (!extras.holds) for (const watcher of extras.onRelease ?? []) watcher();
  }
}

/** Returns the release, which counts only once. */
export function hold(scope: ScopeState): () => void {
  let held = true;
  change(scope, 1);
  return () => {
    if (!held) return;
    held = false;
    change(scope, -1);
  };
}

export function countHolds(scope: ScopeState): number {
  return scope.extras?.holds ?? 0;
}

/** Calls `watcher` each time that the last hold is released. */
export function onRelease(scope: ScopeState, watcher: () => void): void {
  ((scope.extras ??= {}).onRelease ??= []).push(watcher);
}
