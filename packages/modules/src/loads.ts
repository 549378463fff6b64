/**
 * The containers of the modules that an app loads after its start. Each is a child of the app's container, so they never
 * nest, and borrows from the others what its modules can see.
 */
import type { Container } from '@tenon/core';
import { addBinding, detach, extend, lend, type Binding } from '@tenon/core/internal';
import { addModules } from './assembly';
import type { Modules } from './loader';
import type { LoadedModule } from './visibility';

/** The modules whose providers can take part in building those that a load adds. */
function relatedTo({ all, added, globals }: Modules): Set<unknown> {
  const reachesAll = ({ providers }: LoadedModule): boolean => providers.some(({ role }) => role !== 'service');
  const related = new Set([...added, ...globals, ...[...all.values()].filter(reachesAll)]);
  for (const module of related) for (const imported of module.imports) related.add(imported);
  return related;
}

export class Loads {
  /** What the loads so far have to lend, in their order. */
  private lent: readonly Binding[] = [];
  private view: Container | undefined;

  constructor(private readonly app: Container) {}

  /** Has every provider of the app. */
  get everything(): Container {
    return this.lent.length ? (this.view ??= this.childWith(this.lent)) : this.app;
  }

  private childWith(borrowed: readonly Binding[]): Container {
    const child = extend(this.app);
    for (const binding of borrowed) addBinding(child, binding.with({}));
    return child;
  }

  /** Verifies the new modules beside all others, so that a forgotten import is told from a missing provider. */
  private verify(modules: Modules, related: Set<unknown>): void {
    const classes = new Set(modules.added.flatMap(({ providers }) => providers.map(({ cls }) => cls)));
    const matters = ({ module, cls }: Binding): boolean => related.has(module) || (!!cls && classes.has(cls));
    const trial = extend(this.app);
    detach(trial);
    for (const binding of this.lent) addBinding(trial, binding.with(matters(binding) ? {} : { onDemand: true }));
    addModules(trial, modules, (binding) => binding.with({ onDispose: undefined }));
    trial.verify();
  }

  /** Gives the new modules a container, and has `start` start it. If that fails, nothing has changed. */
  async add(modules: Modules, start: (container: Container) => Promise<void>): Promise<void> {
    const related = relatedTo(modules);
    const needed = this.lent.filter(({ module }) => related.has(module));
    for (const module of modules.added) module.position = this.lent.length;
    if (needed.length < this.lent.length) this.verify(modules, related);

    const container = this.childWith(needed);
    addModules(container, modules);
    let early: Container | undefined;
    let everything = (): Container => (early ??= this.childWith([...this.lent, ...lend(container)]));
    for (const module of modules.added) module.late = { container, everything: (): Container => everything() };
    try {
      await start(container);
    } finally {
      if (early) detach(early);
      early = undefined;
    }
    everything = (): Container => this.everything;
    if (this.view) detach(this.view);
    this.view = undefined;
    this.lent = [...this.lent, ...lend(container)];
  }
}
