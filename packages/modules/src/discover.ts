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

/** What is wrong with the claims on a class. */
export interface Dispute {
  readonly message: string;
  readonly fix: string;
  readonly location: SourceLocation | undefined;
}

/** Adds what they found to the modules in `added`. The others among `all` have started, and stay as they are. */
export function shareOutFound(all: readonly LoadedModule[], added: ReadonlySet<LoadedModule>): Dispute[] {
  const claims = new Map<Class, Claim[]>();
  for (const module of all) {
    for (const search of module.discoveries)
      for (const cls of search.classes) claims.set(cls, [...(claims.get(cls) ?? []), { module, search }]);
  }
  if (claims.size === 0) return [];
  const listers = listersOf(all);
  const disputes: Dispute[] = [];

  for (const [cls, rivals] of claims) {
    const depth = Math.max(...rivals.map(depthOf));
    const deepest = rivals.filter((claim) => depthOf(claim) === depth);
    const late = deepest.find(({ module }) => added.has(module));
    if (!late) continue;
    const listing = listers.get(cls) ?? [];
    // A module that lists the class has said where it belongs. If that is a finder, the usual rule decides.
    const isListedElsewhere = listing.length > 0 && !deepest.some(({ module }) => listing.includes(module));
    const owners = isListedElsewhere ? listing.slice(0, 1) : deepest.map(({ module }) => module);
    const started = rivals.find(({ module }) => !added.has(module) && module.cls !== late.module.cls);
    if (started && !isListedElsewhere) {
      disputes.push({
        message: `${describe(late)} finds ${className(cls)}, which ${describe(started)} has had since the start.`,
        fix: `give discover() in ${started.module.name} paths that leave out the folder of ${late.module.name}.`,
        location: late.search.at,
      });
    } else if (owners.some((owner) => owner.cls !== owners[0].cls)) {
      disputes.push({
        message: `${className(cls)} is found by ${list(deepest.map(describe))}, whose calls of discover() are equally deep.`,
        fix: "give each module a folder of its own; or give the calls paths that do not overlap, as in discover('./orders').",
        location: deepest.at(-1)!.search.at,
      });
    } else {
      // The dynamic modules of one class each have its providers.
      for (const owner of new Set(owners)) if (added.has(owner)) disputes.push(...give(owner, late.search.read(cls)));
    }
  }
  return disputes;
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

function give(module: LoadedModule, found: ReturnType<Search['read']>): Dispute[] {
  const disputes: Dispute[] = [];
  for (const { binding, isController } of found) {
    const leftover = leftoverOf(binding) ?? (binding.cls && leftoverOfController(binding.cls));
    if (leftover) {
      const message = `what discover() finds for ${module.name} ${leftover.problem}.`;
      disputes.push({ message, fix: leftover.fix, location: binding.location });
    }
    // A controller that is listed too is routed once.
    const isRouted = isController && !module.controllers.some(({ cls }) => cls === binding.cls);
    (isRouted ? module.controllers : module.providers).push(binding.with({ module }));
  }
  return disputes;
}
