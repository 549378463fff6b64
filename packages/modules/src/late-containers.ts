/**
 * The containers of the modules that an app loads after its start. Each is a child of the app's container, so they never
 * nest, and borrows from the others what its modules can see.
 */
import type { Container } from '@tenon/core';
import type { Binding, ContainerHandle } from '@tenon/core/internal';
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

export class LateContainers {
  /** The bindings of the modules loaded so far, in order. Another container that adds one shares its instances. */
  private lent: readonly Binding[] = [];
  /** The container behind {@link everything}, which is made again after each load. */
  private view: ContainerHandle | undefined;

  constructor(private readonly app: ContainerHandle) {}

  /** A container that has every provider of the app. */
  get everything(): Container {
    return (this.lent.length ? (this.view ??= this.childWith(this.lent)) : this.app).container;
  }

  private childWith(borrowed: readonly Binding[]): ContainerHandle {
    const child = this.app.extend();
    for (const binding of borrowed) child.add(binding.with({}));
    return child;
  }

  /** Verifies the new modules beside all others, so that a forgotten import is told from a missing provider. */
  private verify(modules: Modules, related: Set<unknown>): void {
    const classes = new Set(modules.added.flatMap(({ providers }) => providers.map(({ cls }) => cls)));
    const matters = ({ module, cls }: Binding): boolean => related.has(module) || (!!cls && classes.has(cls));
    const trial = this.app.extend();
    trial.detach();
    for (const binding of this.lent) trial.add(binding.with(matters(binding) ? {} : { onDemand: true }));
    addModules(trial, modules, (binding) => binding.with({ onDispose: undefined }));
    trial.container.verify();
  }

  /** Gives the new modules a container, and has `start` start it. If that fails, nothing has changed. */
  async add(modules: Modules, start: (child: ContainerHandle) => Promise<void>): Promise<void> {
    const related = relatedTo(modules);
    const needed = this.lent.filter(({ module }) => related.has(module));
    for (const module of modules.added) module.position = this.lent.length;
    if (needed.length < this.lent.length) this.verify(modules, related);

    const child = this.childWith(needed);
    const { container } = child;
    addModules(child, modules);
    // Until they have started, only the new modules themselves can look up their providers.
    let early: ContainerHandle | undefined;
    let everything = (): Container => (early ??= this.childWith([...this.lent, ...child.lend()])).container;
    for (const module of modules.added) module.late = { container, everything: (): Container => everything() };
    try {
      await start(child);
    } finally {
      early?.detach();
      early = undefined;
    }
    everything = (): Container => this.everything;
    this.view?.detach();
    this.view = undefined;
    this.lent = [...this.lent, ...child.lend()];
  }
}
