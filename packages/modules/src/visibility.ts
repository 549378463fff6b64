/** Which providers a module sees, and what to tell someone who asks for another. */
import type { Container, Dependency, Resolvable, SourceLocation } from '@tenon/core';
import { KeyView, list, type Binding, type Module, type Search } from '@tenon/core/internal';
import type { Class } from './values';

/** Distances: the nearest provider wins. `SHARED` is a binding of the container itself, which is in no module. */
const [OWN, IMPORTED, GLOBAL, SHARED, ELSEWHERE] = [0, 1, 2, 3, 4];

/** A provider under each key that it provides. A found class has several. */
export function underEachKey(binding: Binding): Binding[] {
  return [binding, ...(binding.found?.keys ?? []).map((key) => binding.with({ key }))];
}

/** How the core's fixes spell an edit in a module. */
const DIALECT: Module['dialect'] = {
  register: 'provide',
  makeScoped: (name) => `make ${name} scoped, with scope: Scope.REQUEST`,
  shareOne: (name) => `provide ${name} once, as itself, and give each other key { useExisting: ${name} }`,
  suppress: (code) => `list it with provide() and add .suppress('${code}', reason)`,
};

/** A module as one app has it. */
export class LoadedModule implements Module {
  readonly defaultLifetime = 'singleton';
  readonly dialect = DIALECT;
  readonly imports = new Set<LoadedModule>();
  readonly reExports = new Set<LoadedModule>();
  readonly providers: Binding[] = [];
  readonly controllers: Binding[] = [];
  /** What each `discover()` among its providers found, some of which may belong to other modules. */
  readonly discoveries: Search[] = [];
  /** Orders the modules by when they were loaded. Those that the app started with have -1. */
  position = -1;
  /** If it was loaded after the start: its container, and one that has the providers of all other modules too. */
  late: { readonly container: Container; everything(): Container } | undefined;
  private readonly exported = new Map<string, KeyView[]>();

  constructor(
    readonly name: string,
    readonly cls: Class,
    readonly location: SourceLocation | undefined,
    readonly isDynamic: boolean,
    private readonly globals: readonly LoadedModule[],
  ) {}

  addExport(entry: KeyView): void {
    for (const id of entry.ids) this.exported.set(id, [...(this.exported.get(id) ?? []), entry]);
  }

  /** Exports go by the key, so an override is exported like the provider that it replaces. */
  private exportsKeyOf(binding: Binding): boolean {
    return KeyView.ofBinding(binding).ids.some((id) => this.exported.get(id)?.some((each) => each.covers(binding)));
  }

  /** Whether it exports a provider of its own in the place of another module's. */
  private shadows(binding: Binding): boolean {
    const isRival = (own: Binding): boolean =>
      own.role === 'service' && own.name === binding.name && KeyView.ofBinding(own).covers(binding);
    return this.exportsKeyOf(binding) && this.providers.flatMap(underEachKey).some(isRival);
  }

  /** Whether one of these modules is the owner of a binding, or passes the owner's exports on. */
  private static leadTo(binding: Binding, modules: Iterable<LoadedModule>): boolean {
    const reached = new Set(modules);
    for (const module of reached) {
      if (module === binding.module) return true;
      if (module.reExports.size && !module.shadows(binding)) for (const next of module.reExports) reached.add(next);
    }
    return false;
  }

  /** The distance to a binding if its owner exported it, or nothing if the owner cannot be reached. */
  private routeTo(binding: Binding): number | undefined {
    if (LoadedModule.leadTo(binding, this.imports)) return IMPORTED;
    return LoadedModule.leadTo(binding, this.globals) ? GLOBAL : undefined;
  }

  distanceTo(binding: Binding): number | undefined {
    const owner = binding.module as LoadedModule | undefined;
    if (owner === undefined) return SHARED;
    if (owner === this) return OWN;
    return owner.exportsKeyOf(binding) ? this.routeTo(binding) : undefined;
  }

  advise(label: string, hidden: readonly Binding[], entry = label): string {
    if (label.endsWith('[]') && !hidden.length) {
      const element = label.slice(0, -2);
      return `list append<${element}>().to(…) in the providers of any module; or, if it may be empty, collection<${element}>([]).`;
    }
    if (!hidden.length)
      return `add ${entry} to the providers of ${this.name}, or import a module that exports ${label}.`;
    const [nearest] = hidden.map((binding) => this.stepsTo(binding)).sort((a, b) => a.length - b.length);
    return `${list(nearest)}.`;
  }

  /** The edits after which this module would see a binding. */
  private stepsTo(binding: Binding): string[] {
    const owner = binding.module as LoadedModule;
    const steps = owner.exportsKeyOf(binding)
      ? []
      : [`add ${KeyView.ofBinding(binding).spelling} to the exports of ${owner.name}`];
    if (this.routeTo(binding) !== undefined) return steps;
    const between = [...this.imports].find(({ imports }) => imports.has(owner));
    const what = owner.isDynamic ? `the same ${owner.name} object` : owner.name;
    const otherwise = between ? `, or ${owner.cls.name} to the exports of ${between.name}` : '';
    return [...steps, `add ${what} to the imports of ${this.name}${otherwise}`];
  }
}

/** A view that prefers what a module sees, and otherwise sees every provider. Of those, the earliest loaded wins. */
export function anywhere(module: Module): Module {
  return {
    name: module.name,
    cls: module.cls,
    dialect: module.dialect,
    distanceTo: (binding) =>
      module.distanceTo(binding) ?? ELSEWHERE + binding.depth + (binding.module as LoadedModule).position + 1,
    advise: (...args) => module.advise(...args),
  };
}

/** Asks for something as a provider of the module would. */
export function seenFrom<T>(module: Module, request: Resolvable<T>, where: string): Dependency<T> {
  return KeyView.of(request, where).seenFrom(module);
}
