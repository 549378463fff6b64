import { diagnose, verify } from '../checks/report';
import type { Diagnostic } from '../diagnostics/diagnostic';
import { TenonError, createError } from '../diagnostics/error';
import { toDiagnostic } from '../diagnostics/fault';
import { MAX_NESTING, overLimit } from '../diagnostics/limits';
import { Catalog } from '../graph/catalog';
import { wholeGraph, type Graph } from '../graph/graph';
import type { Node } from '../graph/node';
import { nothingToOverride } from '../graph/overrides';
import { Planner } from '../graph/planner';
import type { GraphData } from '../inspect/graph-data';
import { inspect } from '../inspect/inspect';
import type { Binding } from '../model/binding';
import type { SourceLocation, TypeData } from '../model/metadata';
import { NONE, first, identityOf, isObject, nameOf } from '../model/types';
import { sameDeclaration } from '../read/identity';
import { toFunction } from '../read/requests';
import type { Entry } from '../resolve/entry';
import { assertOpen, own } from '../scope/disposal';
import { isThenable } from '../scope/members';
import { ledgerOf, type Observer, type ScopeState } from '../scope/state';
import type { ContainerOptions, DryRunReport, ScopeOptions } from './api';
import { collectionBinding, initializerBinding, scanBinding, serviceBinding, startBinding } from './bindings';
import { Builder, type Registry } from './builder';
import { newlyFound, readDiscover } from './discover';
import { Entries, SLOT, noShortcuts, type Slotted } from './entries';
import { readOptions } from './options';
import { ScanBuilder } from './scan';
import { BaseScope, type NestedScope, type Root } from './scope';
import { dryRun, start } from './start';

/** What is behind a `Container`. `face.ts` has the class that users get. */
export class RootScope extends BaseScope implements Root, Registry {
  declare readonly parent: RootScope | undefined;
  readonly root = this;
  readonly leases: WeakSet<object>;
  readonly bindings: Binding[] = [];
  readonly oneOffs = new Map<string, Entry>();
  shortcuts = noShortcuts();
  planner!: Planner;
  outermost!: Planner;
  host: RootScope = this;
  readonly isConcurrent: boolean;
  spare!: ScopeState;
  observer: Observer | undefined = undefined;
  inUse: Set<Node> | undefined = undefined;
  /** The `Container` in front of it. */
  face: object = this;

  readonly settings: ContainerOptions;
  private readonly used = new Set<unknown>();
  private entries: Entries | undefined = undefined;
  private graph: Graph | undefined = undefined;
  /** Its parent was forked for it alone, and ends with it. */
  private ownsParent = false;

  constructor(options: ContainerOptions = {}, parent?: RootScope) {
    super('root', parent, undefined, 0, undefined);
    this.settings = readOptions(options);
    this.isConcurrent = !!this.settings.concurrent;
    this.leases = parent?.leases ?? new WeakSet();
    ledgerOf(this);
  }

  get(request?: unknown): unknown {
    return this.find(arguments.length, request);
  }

  /** `get`, with the number of arguments that it was given. */
  find(count: number, request: unknown): unknown {
    const { shortcuts } = this;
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
    throw createError(
      'container-locked',
      `${what} came after the container was locked by its first resolve, scope, child, verify() or start().`,
      'register everything first. To add bindings later, use createChild(); in a test, use fork().',
      at,
    );
  }

  add(binding: Binding, method: string): Binding {
    this.assertUnlocked(method, binding.location);
    this.bindings.push(binding);
    return binding;
  }

  register(...args: unknown[]): Builder {
    return new Builder(this.add(serviceBinding('service', 'register', args), 'register()'), this);
  }

  override(...args: unknown[]): Builder {
    const binding = serviceBinding('service', 'override', args);
    const { key } = binding;
    if (!this.mayHave(key) && !(key.id === 'Array' && this.mayHave(first(key)))) {
      const user = this.bindings.find(({ cls }) => cls && cls === identityOf(key));
      const hints = user ? [`${nameOf(key)} provides ${nameOf(user.key)}, which is the key to override.`] : [];
      throw new TenonError([toDiagnostic(nothingToOverride(binding, hints))]);
    }
    binding.overrides = true;
    return new Builder(this.add(binding, 'override()'), this);
  }

  /** What a scan registers is not known before the container locks. */
  private mayHave(key: TypeData): boolean {
    const isIt = (each: TypeData): boolean => sameDeclaration(each, key);
    const matches = ({ role, key, found }: Binding): boolean =>
      role === 'scan' || isIt(key) || !!found?.keys.some(isIt);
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

  discover(...args: unknown[]): this {
    const discovered = readDiscover(args);
    this.assertUnlocked('discover()', discovered.at);
    for (const binding of newlyFound(discovered, this.everyBinding())) this.bindings.push(binding);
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
    const fix = 'await what it needs beforehand, or register an async factory.';
    throw createError(
      'invalid-registration',
      'the function given to use() returned a promise, which nothing would await.',
      fix,
    );
  }

  private hasUsed(fn: unknown): boolean {
    return this.used.has(fn) || !!this.parent?.hasUsed(fn);
  }

  createChild(): RootScope {
    assertOpen(this);
    this.lock();
    if (this.planner.catalog.depth >= MAX_NESTING) {
      const fix = 'make the children side by side, from one parent. Scopes nest to any depth.';
      throw new TenonError([toDiagnostic(overLimit('the child would have', MAX_NESTING, 'containers above it', fix))]);
    }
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
    return this.entries ? this.planner : new Planner(new Catalog(this.bindings, this.settings, outer?.catalog), outer);
  }

  lock(): Entries {
    if (this.entries) return this.entries;
    this.planner = this.preview();
    this.outermost = this.parent?.outermost ?? this.planner;
    this.planner.home = this;
    this.spare = this.spawn('loose');
    this.entries = new Entries(this.planner);
    this.shortcuts = this.entries.shortcuts;
    this.takeValues();
    return this.entries;
  }

  private takeValues(): void {
    for (const { provider, key, onDispose } of this.bindings) {
      if (provider?.kind !== 'value') continue;
      if (isObject(provider.value)) this.leases.add(provider.value);
      if (onDispose) own(this, { subject: { name: nameOf(key) }, instance: provider.value, dispose: onDispose });
    }
  }

  private wholeGraph(): Graph {
    return this.entries ? (this.graph ??= wholeGraph(this.planner)) : wholeGraph(this.preview());
  }

  diagnose(): Diagnostic[] {
    return diagnose(this.wholeGraph());
  }

  inspect(): GraphData {
    return inspect(this.wholeGraph());
  }

  verified(ignored: readonly string[] = NONE): Graph {
    assertOpen(this);
    this.lock();
    const graph = this.wholeGraph();
    verify(graph, ignored);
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
    this.shortcuts = noShortcuts();
  }

  override dispose(): Promise<void> {
    return this.ownsParent ? this.parent!.dispose() : super.dispose();
  }
}
