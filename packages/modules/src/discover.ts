/** `discover()` in a module's providers, and which module each found class belongs to. */
import type { SourceLocation } from '@tenon/core';
import { Search, className, list } from '@tenon/core/internal';
import { leftoverOf, leftoverOfController } from './nest-leftovers';
import { isObject, type Class } from './values';
import type { LoadedModule } from './visibility';

const DISCOVERED = Symbol.for('tenon.module.discovered');
declare const brand: unique symbol;

/** What `discover` returns: an entry of `providers`. */
export interface DiscoveredProviders {
  /** Exists only in the type system. */
  readonly [brand]: true;
}

/**
 * Gives a module the marked classes in the calling file's folder and below, controllers too. It takes the same paths
 * and namespaces as `container.discover`. A class that several modules find belongs to the one whose call is in the
 * deepest folder. Its keys are private until they are exported.
 *
 * @example
 * @Module({ providers: [discover()], exports: [keyOf<Mailer>()] })
 * export class MailModule {}
 *
 * @tenonCall
 * @tenonDiscover
 */
export function discover(...sources: readonly (string | object)[]): DiscoveredProviders;
export function discover(...args: unknown[]): unknown {
  return { [DISCOVERED]: new Search(args) };
}

export function discoveredIn(entry: unknown): Search | undefined {
  return isObject(entry) ? (entry as { [DISCOVERED]?: Search })[DISCOVERED] : undefined;
}

/** A module that has found a class. */
interface Claim {
  readonly module: LoadedModule;
  readonly search: Search;
}

/** How many folders lead to a call. Uncompiled calls have no place, and so are all equally deep. */
function depthOf({ search: { at } }: Claim): number {
  const folders = at?.file.split('/').slice(0, -1) ?? [];
  return folders.reduce((depth, folder) => depth + (folder === '..' ? -1 : 1), 0);
}

function describe({ module, search: { at } }: Claim): string {
  return module.name + (at ? ` (${at.file}:${at.line}:${at.column})` : '');
}

/** Why a found class cannot be given to a module. */
export interface Conflict {
  readonly message: string;
  readonly fix: string;
  readonly location: SourceLocation | undefined;
}

/** For each class, the calls of `discover()` that have found it. */
function claimsOf(modules: readonly LoadedModule[]): Map<Class, Claim[]> {
  const claims = new Map<Class, Claim[]>();
  for (const module of modules) {
    for (const search of module.discoveries)
      for (const cls of search.classes) claims.set(cls, [...(claims.get(cls) ?? []), { module, search }]);
  }
  return claims;
}

function foundAfterStart(cls: Class, late: Claim, started: Claim): Conflict {
  return {
    message: `${describe(late)} finds ${className(cls)}, which ${describe(started)} has had since the start.`,
    fix: `give discover() in ${started.module.name} paths that leave out the folder of ${late.module.name}.`,
    location: late.search.at,
  };
}

function foundEquallyDeep(cls: Class, deepest: readonly Claim[]): Conflict {
  return {
    message: `${className(cls)} is found by ${list(deepest.map(describe))}, whose calls of discover() are equally deep.`,
    fix: "give each module a folder of its own; or give the calls paths that do not overlap, as in discover('./orders').",
    location: deepest.at(-1)!.search.at,
  };
}

/** Gives one found class to the module that it belongs to. `listers` are the modules whose own lists build it. */
function assign(
  cls: Class,
  claims: readonly Claim[],
  listers: readonly LoadedModule[],
  added: ReadonlySet<LoadedModule>,
): Conflict[] {
  const depth = Math.max(...claims.map(depthOf));
  const deepest = claims.filter((claim) => depthOf(claim) === depth);
  const newClaim = deepest.find(({ module }) => added.has(module));
  if (!newClaim) return [];
  const giveTo = (owners: readonly LoadedModule[]): Conflict[] =>
    [...new Set(owners)].flatMap((owner) => (added.has(owner) ? give(owner, newClaim.search.read(cls)) : []));

  // A module that lists the class owns it. If that module is among the deepest finders, the rules below decide.
  if (listers.length > 0 && !deepest.some(({ module }) => listers.includes(module))) return giveTo([listers[0]]);
  const started = claims.find(({ module }) => !added.has(module) && module.cls !== newClaim.module.cls);
  if (started) return [foundAfterStart(cls, newClaim, started)];
  // The dynamic modules of one class are no rivals: each of them gets the class.
  if (deepest.some(({ module }) => module.cls !== newClaim.module.cls)) return [foundEquallyDeep(cls, deepest)];
  return giveTo(deepest.map(({ module }) => module));
}

/** Adds what they found to the modules in `added`. The others among `all` have started, and stay as they are. */
export function assignFound(all: readonly LoadedModule[], added: ReadonlySet<LoadedModule>): Conflict[] {
  const claims = claimsOf(all);
  if (claims.size === 0) return [];
  const listers = listersOf(all);
  return [...claims].flatMap(([cls, claimsOfClass]) => assign(cls, claimsOfClass, listers.get(cls) ?? [], added));
}

/** For each class, the modules whose own lists build it. */
function listersOf(modules: readonly LoadedModule[]): Map<Class, LoadedModule[]> {
  const listers = new Map<Class, LoadedModule[]>();
  for (const module of modules) {
    for (const { cls, found } of [...module.providers, ...module.controllers])
      if (cls && !found) listers.set(cls, [...(listers.get(cls) ?? []), module]);
  }
  return listers;
}

function give(module: LoadedModule, found: ReturnType<Search['read']>): Conflict[] {
  const conflicts: Conflict[] = [];
  for (const { binding, isController } of found) {
    const leftover = leftoverOf(binding) ?? (binding.cls && leftoverOfController(binding.cls));
    if (leftover) {
      const message = `what discover() finds for ${module.name} ${leftover.problem}.`;
      conflicts.push({ message, fix: leftover.fix, location: binding.location });
    }
    // A controller that is listed too is routed once.
    const isRouted = isController && !module.controllers.some(({ cls }) => cls === binding.cls);
    (isRouted ? module.controllers : module.providers).push(binding.with({ module }));
  }
  return conflicts;
}
