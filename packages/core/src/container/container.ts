import { buildCatalog } from '../catalog/build';
import { isElementOf } from '../catalog/overrides';
import { allFaultsIn } from '../checks/report';
import type { Diagnostic } from '../diagnostics/diagnostic';
import { MAX_NESTING } from '../model/limits';
import { errorOf, toDiagnostics } from '../explain/diagnostics';
import { asyncUse, locked, tooManyParents } from '../explain/misuse/containers';
import type { GraphData } from '../inspect/graph-data';
import { inspect } from '../inspect/inspect';
import type { Binding, Class, Draft } from '../model/binding';
import type { SourceLocation, TypeData } from '../model/metadata';
import { NONE, first, identityOf, isObject, nameOf } from '../model/types';
import { wholeGraph, type WholeGraph } from '../plan/graph';
import { Planner } from '../plan/planner';
import { classType } from '../read/classes';
import { sameDeclaration } from '../read/identity';
import { toFunction } from '../read/requests';
import { own } from '../runtime/disposal';
import type { Entry } from '../runtime/entry';
import { assertOpen } from '../runtime/failure';
import { isThenable } from '../runtime/members';
import { NO_SHORTCUTS, Runtime, cleanupOf } from '../runtime/state';
import {
  collectionBinding,
  fillerBinding,
  initializerBinding,
  scanBinding,
  serviceBinding,
  startBinding,
} from './bindings';
import { Builder, type Registry } from './builder';
import { Checker } from './checker';
import { newlyFound, readDiscover } from './discover';
import { dryRun } from './dry-run';
import { Entries, SLOT, type Slotted } from './entries';
import { HOST, type PlanOwner } from './host';
import { readOptions } from './options';
import { ScanBuilder } from './scan';
import { BaseScope, type NestedScope, type Root } from './scope';
import type { ContainerOptions, DryRunReport, ScopeOptions } from './settings';
import { start } from './start';

/** What is behind a `Container`. `face.ts` has the class that users get. */
export class RootScope extends BaseScope implements Root, Registry {
  declare readonly parent: RootScope | undefined;
  readonly bindings: Binding[] = [];
  planner!: Planner;
  /** The `Container` in front of it. */
  face: object = this;

  readonly settings: ContainerOptions;
  private readonly used = new Set<unknown>();
  private entries: Entries | undefined = undefined;
  private checker: Checker | undefined = undefined;
  private graph: WholeGraph | undefined = undefined;
  /** How many parents it has. */
  private readonly depth: number;
  /** Its parent was forked for it alone, and ends with it. */
  private ownsParent = false;

  constructor(options: ContainerOptions = {}, parent?: RootScope) {
    const settings = readOptions(options);
    super('root', parent, undefined, new Runtime(HOST, !!settings.concurrent, parent?.runtime));
    this.settings = settings;
    this.depth = parent ? parent.depth + 1 : 0;
    this.runtime.root = this;
    cleanupOf(this);
  }

  get(request?: unknown): unknown {
    return this.find(arguments.length, request);
  }

  /** `get`, with the number of arguments that it was given. */
  find(count: number, request: unknown): unknown {
    const { shortcuts } = this.runtime;
    const slot = (request as Slotted)?.[SLOT] ?? 0;
    // A subclass inherits the slot of its base, so the key has to be compared.
    if (shortcuts[slot] !== request) return this.entryOf(count, request).get(this);
    const instance = shortcuts[slot + 2];
    return instance !== undefined ? instance : (shortcuts[slot + 1] as Entry).get(this);
  }

  protected override openScope(options: ScopeOptions | undefined): NestedScope {
    return (this.face as this).createScope(options);
  }

  assertUnlocked(what: string, at: SourceLocation | undefined): void {
    if (!this.entries && !this.closed) return;
    assertOpen(this);
    throw locked(what, at);
  }

  add(binding: Binding, method: string): Binding {
    this.assertUnlocked(method, binding.location);
    (binding as Draft<Binding>).depth = this.depth;
    this.bindings.push(binding);
    return binding;
  }

  register(...args: unknown[]): Builder {
    return new Builder(this.add(serviceBinding('service', 'register', args), 'register()'), this);
  }

  override(...args: unknown[]): Builder {
    const binding: Draft<Binding> = serviceBinding('service', 'override', args);
    const { key } = binding;
    if (!this.mayHave(key) && !(key.id === 'Array' && this.mayHave(first(key)))) {
      const user = this.bindings.find(({ cls }) => cls && cls === identityOf(key));
      throw errorOf({ kind: 'nothing-to-override', override: binding, providesKey: user?.key });
    }
    binding.overrides = true;
    return new Builder(this.add(binding, 'override()'), this);
  }

  /** What a scan registers is not known before the container locks. */
  private mayHave(key: TypeData): boolean {
    const isIt = (each: TypeData): boolean => sameDeclaration(each, key);
    const isListed = (cls: Class): boolean => isIt(classType(cls));
    const matches = (binding: Binding): boolean =>
      binding.role === 'scan' ||
      isIt(binding.key) ||
      isElementOf(key, binding) ||
      !!binding.found?.keys.some(isIt) ||
      !!binding.batch?.classes.some(isListed);
    return this.bindings.some(matches) || !!this.parent?.mayHave(key);
  }

  append(...args: unknown[]): Builder {
    return new Builder(this.add(serviceBinding('element', 'append', args), 'append()'), this);
  }

  collection(...args: unknown[]): Builder {
    return new Builder(this.add(collectionBinding(args), 'collection()'), this);
  }

  decorate(...args: unknown[]): Builder {
    return new Builder(this.add(startBinding('decorator', 'decorate', args), 'decorate()'), this);
  }

  initialize(...args: unknown[]): Builder {
    return new Builder(this.add(initializerBinding(args), 'initialize()'), this);
  }

  scan(...args: unknown[]): Builder {
    return new ScanBuilder(this.add(scanBinding(args), 'scan()'), this);
  }

  fillMissing(...args: unknown[]): this {
    this.add(fillerBinding(args), 'fillMissing()');
    return this;
  }

  discover(...args: unknown[]): this {
    const discovered = readDiscover(args);
    this.assertUnlocked('discover()', discovered.at);
    for (const binding of newlyFound(discovered, this.everyBinding())) this.add(binding, 'discover()');
    return this;
  }

  /** Its own, after those of its parents. */
  everyBinding(): readonly Binding[] {
    return this.parent ? [...this.parent.everyBinding(), ...this.bindings] : this.bindings;
  }

  use(fn: unknown): this {
    const apply = toFunction<(container: object) => unknown>(fn, 'use()');
    if (this.hasUsed(fn)) return this;
    this.used.add(fn);
    if (!isThenable(apply(this.face))) return this;
    throw asyncUse();
  }

  private hasUsed(fn: unknown): boolean {
    return this.used.has(fn) || !!this.parent?.hasUsed(fn);
  }

  createChild(): RootScope {
    assertOpen(this);
    this.lock();
    if (this.depth >= MAX_NESTING) throw tooManyParents();
    return new RootScope(this.settings, this);
  }

  /** `tenon check --profile` gives it `changes`. */
  fork(changes?: ContainerOptions): RootScope {
    const copy = this.parent
      ? this.parent.fork(changes).createChild()
      : new RootScope({ ...this.settings, ...changes });
    copy.ownsParent = this.parent !== undefined;
    // A value is shared with the original, which alone disposes it.
    for (const each of this.bindings)
      copy.bindings.push(each.with(each.provider?.kind === 'value' ? { onDispose: undefined } : {}));
    for (const fn of this.used) copy.used.add(fn);
    return copy;
  }

  preview(): Planner {
    const outer = this.parent?.planner;
    return this.entries ? this.planner : new Planner(buildCatalog(this.bindings, this.settings, outer?.catalog), outer);
  }

  lock(): Entries {
    if (this.entries) return this.entries;
    for (let i = 0; i < this.bindings.length; i++) Object.freeze(this.bindings[i]);
    this.planner = this.preview();
    this.checker = new Checker(this.planner, this.parent?.checker);
    this.planner.container = { checker: this.checker, runtime: this.runtime } satisfies PlanOwner;
    this.entries = new Entries(this.planner, this.checker, this.runtime);
    this.runtime.load(this.planner.plan);
    this.runtime.shortcuts = [...NO_SHORTCUTS];
    this.takeValues();
    return this.entries;
  }

  private takeValues(): void {
    for (const { provider, key, onDispose } of this.bindings) {
      if (provider?.kind !== 'value') continue;
      if (isObject(provider.value)) this.runtime.claimed.add(provider.value);
      if (onDispose) own(this, { name: nameOf(key) }, provider.value, onDispose);
    }
  }

  private wholeGraph(): WholeGraph {
    return this.entries ? (this.graph ??= wholeGraph(this.planner)) : wholeGraph(this.preview());
  }

  diagnose(): Diagnostic[] {
    return toDiagnostics(allFaultsIn(this.wholeGraph()));
  }

  inspect(): GraphData {
    return inspect(this.wholeGraph());
  }

  verified(ignored: readonly string[] = NONE): WholeGraph {
    assertOpen(this);
    this.lock();
    const graph = this.wholeGraph();
    this.checker!.verify(graph, ignored);
    return graph;
  }

  verify(): void {
    this.verified();
  }

  async start(): Promise<void> {
    await start(this, this.verified());
  }

  async dryRun(): Promise<DryRunReport> {
    return dryRun(this, this.verified());
  }

  override close(): void {
    if (!this.entries && !this.closed) this.takeValues();
    super.close();
    this.runtime.shortcuts = NO_SHORTCUTS;
  }

  override empty(): void {
    super.empty();
    this.runtime.forget();
    this.entries &&= new Entries(this.planner, this.checker!, this.runtime);
  }

  override dispose(): Promise<void> {
    return this.ownsParent ? this.parent!.dispose() : super.dispose();
  }
}
