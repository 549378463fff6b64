/** The types that say how a service is asked for, as `Lazy<T>` does, and are not keys themselves. */

export interface Marker {
  /** Whether its first argument stands for one service, for several, or for none. */
  readonly wraps: 'one' | 'many' | 'none';
  /**
   * When what it wraps is resolved: with its holder; at the first use, and then kept; anew at each use; or whenever the
   * marker around it is used.
   */
  readonly resolves: 'with-holder' | 'at-first-use' | 'at-each-use' | 'with-outer-marker';
}

const TABLE = {
  Optional: { wraps: 'one', resolves: 'with-holder' },
  Nullable: { wraps: 'one', resolves: 'with-holder' },
  Named: { wraps: 'one', resolves: 'with-holder' },
  Owned: { wraps: 'one', resolves: 'with-holder' },
  Lazy: { wraps: 'one', resolves: 'at-first-use' },
  Meta: { wraps: 'one', resolves: 'at-first-use' },
  Factory: { wraps: 'one', resolves: 'at-each-use' },
  /** A marker only directly inside one that resolves later. Anywhere else a promise is a key like any other. */
  Promise: { wraps: 'one', resolves: 'with-outer-marker' },
  Array: { wraps: 'many', resolves: 'with-holder' },
  Iterable: { wraps: 'many', resolves: 'at-each-use' },
  Keyed: { wraps: 'many', resolves: 'at-each-use' },
  Family: { wraps: 'many', resolves: 'at-each-use' },
  TypeOf: { wraps: 'none', resolves: 'with-holder' },
  Assisted: { wraps: 'none', resolves: 'with-holder' },
  Scope: { wraps: 'none', resolves: 'with-holder' },
  InjectionSite: { wraps: 'none', resolves: 'with-holder' },

  // The compiler writes none of the markers below.
  /** A request that is made from within the module in its `value`. */
  InModule: { wraps: 'one', resolves: 'with-holder' },
  /** A constant. */
  value: { wraps: 'none', resolves: 'with-holder' },
  /** A binding that is in no container, such as that of the class given to `create`. */
  binding: { wraps: 'none', resolves: 'with-holder' },
  /** The service that a decorator wraps. */
  inner: { wraps: 'none', resolves: 'with-holder' },
} as const satisfies Record<string, Marker>;

export type MarkerId = keyof typeof TABLE;

/** By the `id` of a type, or by the `kind` of a step. */
export const MARKERS: ReadonlyMap<string, Marker> = new Map(Object.entries(TABLE));

export function isMarkerId(id: string): id is MarkerId {
  return MARKERS.has(id);
}

/** Whether a marker resolves at a time of its holder's choosing. A `Promise` directly inside it is then awaited. */
export function resolvesLater(id: string): boolean {
  const resolves = MARKERS.get(id)?.resolves;
  return resolves === 'at-first-use' || resolves === 'at-each-use';
}
