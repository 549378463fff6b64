/** Follows the imports of a root module, and reads every module that it finds. */
import { TenonError, type Diagnostic } from '@tenon/core';
import { KeyView, className, isClass, summarise, toDiagnostic, type Binding } from '@tenon/core/internal';
import { declarationOf, isDynamic, isGlobal } from './declarations';
import { discoveredIn, assignFound } from './discover';
import { BadEntry, readController, readExport, readImport, readProvider } from './entries';
import { unwrapForwardRef } from './keys';
import { distinct, listsOf, type Entry, type Lists } from './lists';
import { classOfModule, type ModuleOverride, type ModuleOverrides } from './module-overrides';
import { leftoverOfModule } from './nest-leftovers';
import type { Class } from './values';
import { LoadedModule, underEachKey } from './visibility';

/** The modules of an app. Loading more gives a new one, so a load that fails changes nothing. */
export interface Modules {
  /** By their class, or by their object if they are dynamic; each before those that it imports. */
  readonly all: ReadonlyMap<unknown, LoadedModule>;
  readonly globals: readonly LoadedModule[];
  readonly root: LoadedModule;
  /** Those that this load found: the global ones first, and otherwise each after those that it imports. */
  readonly added: readonly LoadedModule[];
  /** Those of a test. They hold for later loads too. */
  readonly overrides: ModuleOverrides | undefined;
}

class Loader {
  readonly all: Map<unknown, LoadedModule>;
  readonly globals: LoadedModule[];
  readonly added = new Map<LoadedModule, Lists>();
  readonly faults: Diagnostic[] = [];
  readonly causes: unknown[] = [];
  /** The modules with an entry that could not be read. Their exports are not checked, since it may be what one names. */
  private readonly incomplete = new Set<LoadedModule | undefined>();
  private readonly counts = new Map<Class, number>();

  /** The imports that a test has replaced. The importer's `exports` still name the class that was there. */
  private readonly replacements: { importer?: LoadedModule; cls: unknown; module: LoadedModule }[] = [];

  constructor(
    earlier: Modules | undefined,
    private readonly overrides: ModuleOverrides | undefined,
  ) {
    this.all = new Map(earlier?.all);
    this.globals = [...(earlier?.globals ?? [])];
    for (const { cls } of this.all.values()) this.count(cls);
  }

  private count(cls: Class): number {
    const count = (this.counts.get(cls) ?? 0) + 1;
    this.counts.set(cls, count);
    return count;
  }

  private report(place: string, error: unknown, module: LoadedModule | undefined): void {
    const add = (message: string, fix: string): void => {
      this.faults.push(toDiagnostic({ code: 'invalid-module', message, fix, location: module?.location }));
    };
    if (error instanceof BadEntry) add(`${place} ${error.problem}.`, error.fix);
    else if (error instanceof TenonError) add(`in ${place}, ${error.diagnostics[0].message}`, error.diagnostics[0].fix);
    else {
      add(`${place} threw: ${summarise(error)}`, 'see `cause` for what was thrown, and where.');
      this.causes.push(error);
    }
  }

  /** Reports an entry that could not be read, which leaves its module incomplete. */
  private refuse(place: string, error: unknown, module: LoadedModule | undefined): void {
    this.report(place, error, module);
    this.incomplete.add(module);
  }

  private readEach(module: LoadedModule, entries: readonly Entry[], read: (entry: Entry) => void): void {
    for (const entry of entries) {
      try {
        read(entry);
      } catch (error) {
        this.refuse(entry.place, error, module);
      }
    }
  }

  /** Gives the module for an entry of `imports`. `within` are the overrides that led here, and do not apply again. */
  async visit(
    entry: unknown,
    place: string,
    importer?: LoadedModule,
    within: readonly ModuleOverride[] = [],
  ): Promise<LoadedModule | undefined> {
    let source: unknown;
    let cls: Class;
    try {
      const written = unwrapForwardRef(entry);
      let override = this.overrides?.find(written, within);
      // The await also keeps the stack flat, however deep the imports go. A promise that is replaced is not awaited.
      source = override ? written : await written;
      override ??= this.overrides?.find(source, within);
      if (override) return await this.replace(source, override, importer, within);
      cls = readImport(source);
    } catch (error) {
      this.refuse(place, error, importer);
      return undefined;
    }
    return this.all.get(source) ?? this.read(source, cls, within);
  }

  /** Reads a module that is met for the first time, and all that it imports. */
  private async read(source: unknown, cls: Class, within: readonly ModuleOverride[]): Promise<LoadedModule> {
    const count = this.count(cls);
    const name = className(cls) + (count > 1 ? `#${count}` : '');
    const dynamic = isDynamic(source) ? source : undefined;
    const declaration = declarationOf(cls);
    const module = new LoadedModule(name, cls, declaration?.location, dynamic !== undefined, this.globals);
    this.all.set(source, module);
    if (isGlobal(cls) || dynamic?.global) this.globals.push(module);

    const lists = listsOf(name, declaration?.metadata, dynamic, (place, error) => this.refuse(place, error, module));
    // A promised module that rejects while an earlier import is awaited would count as unhandled.
    for (const { value } of lists.imports) if (value instanceof Promise) value.catch(() => undefined);
    for (const each of lists.imports) {
      const imported = await this.visit(each.value, each.place, module, within);
      if (imported) module.imports.add(imported);
    }
    this.readMembers(module, lists);
    this.added.set(module, lists);
    return module;
  }

  private async replace(
    source: unknown,
    override: ModuleOverride,
    importer: LoadedModule | undefined,
    within: readonly ModuleOverride[],
  ): Promise<LoadedModule | undefined> {
    const module = await this.visit(override.useModule, 'a useModule of overrideModules', importer, [
      ...within,
      override,
    ]);
    if (module) this.replacements.push({ importer, cls: classOfModule(source), module });
    return module;
  }

  private readMembers(module: LoadedModule, lists: Lists): void {
    const leftover = leftoverOfModule(module.cls);
    if (leftover) this.report(module.name, new BadEntry(leftover.problem, leftover.fix), module);
    const own = (binding: Binding): Binding => binding.with({ module, location: binding.location ?? module.location });

    const [declared, added]: Binding[][] = [[], []];
    this.readEach(module, distinct(lists.providers), ({ value, isDynamic }) => {
      const discovered = discoveredIn(value);
      if (discovered) module.discoveries.push(discovered);
      else (isDynamic ? added : declared).push(own(readProvider(value)));
    });
    // What `@Module` lists is the default, which a `forRoot` may replace.
    const replaced = new Set(added.map(slotOf));
    const kept = declared.filter((binding) => !slotOf(binding) || !replaced.has(slotOf(binding)));
    for (const binding of [...kept, ...added]) module.providers.push(binding);
    this.readEach(module, distinct(lists.controllers), ({ value }) =>
      module.controllers.push(own(readController(value))),
    );
  }

  /** Runs once all modules are read, since a class belongs to the deepest of those that find it. */
  assignFound(): void {
    const conflicts = assignFound([...this.all.values()], new Set(this.added.keys()));
    for (const conflict of conflicts) this.faults.push(toDiagnostic({ code: 'invalid-module', ...conflict }));
    if (conflicts.length) for (const module of this.added.keys()) this.incomplete.add(module);
  }

  /** Runs once all modules are read, since an import may be part of a cycle. */
  readExports(module: LoadedModule, entries: readonly Entry[]): void {
    const isComplete = !this.incomplete.has(module);
    const importsOf = (cls: unknown): LoadedModule[] => [
      ...[...module.imports].filter((each) => each.cls === cls),
      ...this.replacements.flatMap((each) => (each.importer === module && each.cls === cls ? [each.module] : [])),
    ];
    this.readEach(module, entries, ({ value }) => {
      const entry = readExport(value, (cls) => importsOf(cls).length > 0);
      if (!isClass(entry)) {
        if (isComplete) assertProvided(entry, module);
        return module.addExport(entry);
      }
      if (isComplete && !importsOf(entry).length)
        throw new BadEntry(`is ${className(entry)}, which it does not import`, 'add it to imports too.');
      for (const imported of importsOf(entry)) module.reExports.add(imported);
    });
  }
}

/** A text that is the same for two providers if one can replace the other: plain services of one key and name. */
function slotOf(binding: Binding): string | undefined {
  return binding.role === 'service' && !binding.conditions.length ? KeyView.ofBinding(binding).signature : undefined;
}

function assertProvided(entry: KeyView, module: LoadedModule): void {
  const has = ({ providers }: LoadedModule): boolean =>
    providers.flatMap(underEachKey).some((each) => each.role !== 'decorator' && entry.covers(each));
  if (has(module)) return;
  const owner = [...module.imports].find(has);
  throw new BadEntry(
    `is ${entry.label}, which is not one of its providers`,
    owner
      ? `it belongs to ${owner.name}. Export it there, and list ${className(owner.cls)} here in its place.`
      : `add it to the providers of ${module.name}, or remove it from the exports.`,
  );
}

/** Throws one error for all the entries that are wrong. `place` is what to call the root. */
export async function loadModules(
  entry: unknown,
  place: string,
  earlier?: Modules,
  overrides = earlier?.overrides,
): Promise<Modules> {
  const loader = new Loader(earlier, overrides);
  const root = await loader.visit(entry, place);
  loader.assignFound();
  for (const [module, lists] of loader.added) loader.readExports(module, lists.exports);
  const { all, globals, faults, causes } = loader;
  if (faults.length) throw new TenonError(faults, causes.length ? { cause: causes[0] } : {});
  const added = new Set([...globals.filter((module) => loader.added.has(module)), ...loader.added.keys()]);
  return { all, globals, root: root!, added: [...added], overrides };
}
