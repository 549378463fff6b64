/** Follows the imports of a root module, and reads every module that it finds. */
import { TenonError, type Diagnostic } from '@tenon/core';
import { KeyView, className, isClass, kindOf, list, summarise, toDiagnostic, type Binding } from '@tenon/core/internal';
import { declarationOf, isDynamic, isGlobal, type ModuleMetadata } from './declarations';
import { discoveredIn, shareOutFound } from './discover';
import { BadEntry, readController, readExport, readImport, readProvider } from './entries';
import { follow } from './keys';
import { classOfModule, type ModuleOverride, type ModuleOverrides } from './module-overrides';
import { leftoverOfModule } from './nest-leftovers';
import type { Class } from './values';
import { LoadedModule, underEachKey } from './visibility';

const LISTS = ['imports', 'providers', 'controllers', 'exports'] as const;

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

/** One entry of a list, with its place in words. */
interface Entry {
  readonly value: unknown;
  readonly place: string;
  /** A dynamic module adds it to those of `@Module`. */
  readonly isAdded: boolean;
}

type Lists = Record<(typeof LISTS)[number], Entry[]>;

class Loader {
  readonly all: Map<unknown, LoadedModule>;
  readonly globals: LoadedModule[];
  readonly added = new Map<LoadedModule, Lists>();
  readonly faults: Diagnostic[] = [];
  readonly causes: unknown[] = [];
  /** One of their entries could not be read, so what they seem to lack may be that one. */
  private readonly damaged = new Set<LoadedModule | undefined>();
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

  private report(place: string, error: unknown, module: LoadedModule | undefined): undefined {
    const add = (message: string, fix: string): void => {
      this.faults.push(toDiagnostic({ code: 'invalid-module', message, fix, location: module?.location }));
    };
    if (error instanceof BadEntry) add(`${place} ${error.problem}.`, error.fix);
    else if (error instanceof TenonError) add(`in ${place}, ${error.diagnostics[0].message}`, error.diagnostics[0].fix);
    else {
      add(`${place} threw: ${summarise(error)}`, 'see `cause` for what was thrown, and where.');
      this.causes.push(error);
    }
    return undefined;
  }

  private each(module: LoadedModule, entries: readonly Entry[], read: (entry: Entry) => void): void {
    for (const entry of entries) {
      try {
        read(entry);
      } catch (error) {
        this.report(entry.place, error, module);
        this.damaged.add(module);
      }
    }
  }

  async visit(
    entry: unknown,
    place: string,
    importer?: LoadedModule,
    within: readonly ModuleOverride[] = [],
  ): Promise<LoadedModule | undefined> {
    let source: unknown;
    let cls: Class;
    try {
      const written = follow(entry);
      // The await also keeps the stack flat, however deep the imports go. A promise that is replaced is not awaited.
      let override = this.overrides?.find(written, within);
      source = override ? written : await written;
      override ??= this.overrides?.find(source, within);
      if (override) return await this.replace(source, override, importer, within);
      cls = readImport(source);
    } catch (error) {
      this.damaged.add(importer);
      return this.report(place, error, importer);
    }
    const known = this.all.get(source);
    if (known) return known;

    const count = this.count(cls);
    const name = className(cls) + (count > 1 ? `#${count}` : '');
    const dynamic = isDynamic(source) ? source : undefined;
    const declaration = declarationOf(cls);
    const module = new LoadedModule(name, cls, declaration?.location, dynamic !== undefined, this.globals);
    this.all.set(source, module);
    if (isGlobal(cls) || dynamic?.global) this.globals.push(module);

    const lists: Lists = { imports: [], providers: [], controllers: [], exports: [] };
    if (declaration) this.collect(module, declaration.metadata, false, lists);
    if (dynamic) this.collect(module, dynamic, true, lists);
    // One that rejects while an earlier import is awaited would count as unhandled.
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

  private collect(module: LoadedModule, metadata: ModuleMetadata, isAdded: boolean, lists: Lists): void {
    const owner = isAdded ? `the dynamic ${module.name}` : module.name;
    const fields: readonly string[] = isAdded ? ['module', 'global', ...LISTS] : LISTS;
    for (const field of Object.keys(metadata).filter((each) => !fields.includes(each))) {
      this.report(
        owner,
        new BadEntry(`has the field ${JSON.stringify(field)}`, `its fields are ${list(fields)}.`),
        module,
      );
      this.damaged.add(module);
    }
    for (const name of LISTS) {
      const values: unknown = metadata[name] ?? [];
      if (Array.isArray(values)) {
        for (const [index, value] of values.entries())
          lists[name].push({ value, place: `${name}[${index}] of ${owner}`, isAdded });
      } else {
        this.report(`"${name}" of ${owner}`, new BadEntry(`is ${kindOf(values)}`, 'pass an array.'), module);
        this.damaged.add(module);
      }
    }
  }

  private readMembers(module: LoadedModule, lists: Lists): void {
    const leftover = leftoverOfModule(module.cls);
    if (leftover) this.report(module.name, new BadEntry(leftover.problem, leftover.fix), module);
    const own = (binding: Binding): Binding => binding.with({ module, location: binding.location ?? module.location });

    const [declared, added]: Binding[][] = [[], []];
    this.each(module, distinct(lists.providers), ({ value, isAdded }) => {
      const discovered = discoveredIn(value);
      if (discovered) module.discoveries.push(discovered);
      else (isAdded ? added : declared).push(own(readProvider(value)));
    });
    // What `@Module` lists is the default, which a `forRoot` may replace.
    const replaced = new Set(added.map(slotOf));
    const kept = declared.filter((binding) => !slotOf(binding) || !replaced.has(slotOf(binding)));
    for (const binding of [...kept, ...added]) module.providers.push(binding);
    this.each(module, distinct(lists.controllers), ({ value }) => module.controllers.push(own(readController(value))));
  }

  /** Runs once all modules are read, since a class belongs to the deepest of those that find it. */
  shareOutFound(): void {
    const disputes = shareOutFound([...this.all.values()], new Set(this.added.keys()));
    for (const dispute of disputes) this.faults.push(toDiagnostic({ code: 'invalid-module', ...dispute }));
    if (disputes.length) for (const module of this.added.keys()) this.damaged.add(module);
  }

  /** Runs once all modules are read, since an import may be part of a cycle. */
  readExports(module: LoadedModule, entries: readonly Entry[]): void {
    const isSound = !this.damaged.has(module);
    const importsOf = (cls: unknown): LoadedModule[] => [
      ...[...module.imports].filter((each) => each.cls === cls),
      ...this.replacements.flatMap((each) => (each.importer === module && each.cls === cls ? [each.module] : [])),
    ];
    this.each(module, entries, ({ value }) => {
      const entry = readExport(value, (cls) => importsOf(cls).length > 0);
      if (!isClass(entry)) {
        if (isSound) assertProvided(entry, module);
        return module.addExport(entry);
      }
      if (isSound && !importsOf(entry).length)
        throw new BadEntry(`is ${className(entry)}, which it does not import`, 'add it to imports too.');
      for (const imported of importsOf(entry)) module.reExports.add(imported);
    });
  }
}

function distinct(entries: readonly Entry[]): Entry[] {
  const seen = new Set<unknown>();
  return entries.filter(({ value }) => value === undefined || (!seen.has(value) && seen.add(value)));
}

/** Equal for providers of which a module can have only one. */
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
  loader.shareOutFound();
  for (const [module, lists] of loader.added) loader.readExports(module, lists.exports);
  const { all, globals, faults, causes } = loader;
  if (faults.length) throw new TenonError(faults, causes.length ? { cause: causes[0] } : {});
  const added = new Set([...globals.filter((module) => loader.added.has(module)), ...loader.added.keys()]);
  return { all, globals, root: root!, added: [...added], overrides };
}
