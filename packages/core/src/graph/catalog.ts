import type { Fault } from '../diagnostics/fault';
import type { Binding, Class } from '../model/binding';
import type { Key, Lifetime, Name } from '../model/keys';
import type { PropertySelector } from '../model/markers';
import type { TypeData } from '../model/metadata';
import { NONE, identityOf, isOpen, serialOf, textOf } from '../model/types';
import { ownLifetime } from '../read/definition';
import { areRivals, idsOf } from '../read/identity';
import { toKey } from '../read/requests';
import { expand } from './batches';
import { applyTo, signatureOf } from './matching';
import { applyOverride } from './overrides';

export interface Settings {
  readonly defaultLifetime?: Lifetime;
  readonly propertySelector?: PropertySelector;
  readonly strict?: boolean;
}

/** Up to this many bindings of one declaration are searched one by one. */
const FEW = 8;

const formOf = (key: TypeData): string => (key.args && !isOpen(key) ? key.args.map((arg) => textOf(arg)).join() : '');
const byOrder = (a: Binding, b: Binding): number => a.order - b.order;

/** The bindings of one container, settled and indexed, in front of those of its parent. */
export class Catalog {
  readonly depth: number;
  /** Faults of registrations that belong to no one service. */
  readonly faults: Fault[];
  readonly initializers: readonly Binding[];
  /** The classes that a `whenWithin` names. */
  readonly within: readonly Class[];
  hasDecorators: boolean;

  private readonly own: Binding[] = [];
  private readonly shelves = new Map<string, Binding[]>();
  /** The large shelves again, by type arguments and name. */
  private readonly forms = new Map<readonly Binding[], Map<string, Binding[]>>();
  private readonly replaced = new Map<Binding, Binding>();

  constructor(
    registered: readonly Binding[],
    readonly settings: Settings,
    readonly parent?: Catalog,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    this.faults = [...(parent?.faults ?? NONE)];
    this.hasDecorators = parent?.hasDecorators ?? false;
    for (const binding of registered) {
      if (binding.batch) for (const each of expand(binding, this.faults)) this.add(each);
      else if (!binding.overrides) this.add(binding);
    }
    if (parent) for (const binding of this.own) this.replaceInherited(binding, parent);
    for (const binding of registered) if (binding.overrides) applyOverride(this, binding);

    this.initializers = [...(parent?.initializers ?? NONE), ...this.own.filter(({ role }) => role === 'initializer')];
    const within = new Set(parent?.within);
    for (const { conditions } of this.own)
      for (const each of conditions) if (each.kind === 'within') within.add(each.cls);
    this.within = [...within];
  }

  private get size(): number {
    return this.own.length + (this.parent?.size ?? 0);
  }

  add(binding: Binding): void {
    binding.depth = this.depth;
    binding.order = this.size;
    this.own.push(binding);
    this.hasDecorators ||= binding.role === 'decorator';
    for (const id of idsOf(binding.key)) {
      const shelf = this.shelves.get(id);
      if (!shelf) this.shelves.set(id, [binding]);
      else if (shelf.push(binding) > FEW) this.forms.delete(shelf);
    }
  }

  replace(binding: Binding, by: Binding): void {
    this.replaced.set(binding, by);
  }

  /** What takes the place of a binding here, if anything does. */
  replacementOf(binding: Binding): Binding | undefined {
    return this.replaced.get(binding) ?? this.parent?.replacementOf(binding);
  }

  private replaceInherited(binding: Binding, parent: Catalog): void {
    for (const other of parent.near(binding.key, binding.name))
      if (areTwins(binding, other)) this.replace(other, binding);
  }

  /** Every binding that is in force, the parent's first. */
  all(): readonly Binding[] {
    return this.inForce(this.parent ? [...this.parent.all(), ...this.own] : this.own);
  }

  /** Those of the same declaration as `key`, in order of registration. */
  related(key: TypeData): readonly Binding[] {
    return this.find(key, this.parent?.related(key), (shelf) => shelf);
  }

  /** Like `related`, but it may leave out those with other type arguments or another name. */
  near(key: TypeData, name: Name | undefined): readonly Binding[] {
    return this.find(key, this.parent?.near(key, name), (shelf) =>
      shelf.length > FEW && !isOpen(key) ? this.narrow(shelf, key, name) : shelf,
    );
  }

  /** The elements and declarations of a collection. */
  partsOf(key: TypeData, name: Name | undefined): readonly Binding[] {
    return this.near(key, name).filter((binding) => binding.isPart && binding.name === name && applyTo(binding, key));
  }

  private find(
    key: TypeData,
    inherited: readonly Binding[] = NONE,
    pick: (shelf: readonly Binding[]) => readonly Binding[],
  ): readonly Binding[] {
    let found = inherited;
    for (const id of idsOf(key)) {
      const shelf = this.shelves.get(id);
      if (shelf) found = found.length ? [...new Set([...found, ...pick(shelf)])].sort(byOrder) : pick(shelf);
    }
    const isRival = (binding: Binding): boolean => areRivals(key, binding.key);
    return this.inForce(found.some(isRival) ? found.filter((binding) => !isRival(binding)) : found);
  }

  private inForce(bindings: readonly Binding[]): readonly Binding[] {
    return this.replaced.size ? bindings.filter((binding) => !this.replaced.has(binding)) : bindings;
  }

  private narrow(shelf: readonly Binding[], key: TypeData, name: Name | undefined): Binding[] {
    let index = this.forms.get(shelf);
    if (!index) {
      this.forms.set(shelf, (index = new Map()));
      for (const binding of shelf) {
        const form = formOf(binding.key) + serialOf(binding.name);
        if (!index.get(form)?.push(binding)) index.set(form, [binding]);
      }
    }
    const forms = [formOf(key), ''].flatMap((form) => [form + serialOf(name), form + serialOf(undefined)]);
    return [...new Set(forms)].flatMap((form) => index.get(form) ?? []).sort(byOrder);
  }

  lifetimeOf(binding: Binding): Lifetime {
    const fallback = binding.module?.defaultLifetime ?? this.settings.defaultLifetime ?? 'transient';
    return ownLifetime(binding) ?? (binding.longestSafeLifetime ? 'scoped' : fallback);
  }

  /** The key as users see it. A registration may have the class or token of a type that was only imported. */
  keyOf(type: TypeData): Key {
    const registered = type.args || type.ref ? undefined : this.related(type).find(({ key }) => identityOf(key));
    return toKey(registered && !registered.key.args ? registered.key : type);
  }
}

/** Whether nothing could ever choose between two services. */
export function areTwins(a: Binding, b: Binding): boolean {
  const isPlain = ({ role, conditions, incidental }: Binding): boolean =>
    role === 'service' && !conditions.length && !incidental;
  const comparable = a.fallback === b.fallback && (a.module === b.module || (a.depth !== b.depth && !a.module));
  return isPlain(a) && isPlain(b) && comparable && !areRivals(a.key, b.key) && signatureOf(a) === signatureOf(b);
}
