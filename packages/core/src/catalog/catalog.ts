import type { Binding, Class, Group, Module } from '../model/binding';
import type { Fault } from '../model/faults';
import type { Key, Lifetime, Name } from '../model/keys';
import type { PropertySelector } from '../model/markers';
import type { TypeData } from '../model/metadata';
import { NONE, identityOf, isDeclared } from '../model/types';
import { ownLifetime } from '../read/definition';
import { areRivals } from '../read/identity';
import { toKey } from '../read/requests';
import { BindingIndex } from './binding-index';
import { applyTo } from './matching';

export interface Settings {
  readonly defaultLifetime?: Lifetime;
  readonly propertySelector?: PropertySelector;
  readonly strict?: boolean;
  readonly profiles?: readonly string[];
}

/** Whether a key has no other id than its own, and nothing that could tell it from another key with that id. */
function isToldById({ ref, unique, args, value, detail, holders }: TypeData): boolean {
  if (ref !== undefined && unique === undefined) return false;
  return args === undefined && value === undefined && detail === undefined && holders === undefined;
}

/** Whether a binding has no name, condition or type argument, and has a key that needs none of those. */
function isUnqualified({ name, conditions, key }: Binding): boolean {
  if (name !== undefined || conditions.length > 0) return false;
  return key.args === undefined && key.value === undefined && isDeclared(key);
}

/** The bindings of one container, indexed, in front of those of its parent. `buildCatalog` fills it, once. */
export class Catalog {
  readonly depth: number = 0;
  /** Faults of registrations that belong to no one service. */
  readonly faults: Fault[] = [];
  readonly initializers: Binding[] = [];
  /** The classes that a `whenWithin` names. */
  readonly within: Class[] = [];
  /** What `fillMissing` was given last. */
  filler: Binding | undefined = undefined;
  /** Whether discovery has added anything, here or in a parent. */
  hasFound = false;
  hasDecorators = false;

  private readonly own: Binding[] = [];
  /** Found bindings that a profile leaves out. */
  private readonly excluded = new Set<Binding>();
  private readonly replaced = new Map<Binding, Binding>();
  private hasAllInForce = true;
  /** A binding that has the place of another in the order of registration. */
  private readonly inPlaceOf = new Map<Binding, Binding>();
  private readonly firstOfGroup = new Map<Group, Binding>();
  /** Most containers never have to sort, so this and the next are made when they are first needed. */
  private positions: Map<Binding, number> | undefined = undefined;
  private foundIndex: BindingIndex | undefined = undefined;
  private readonly services: BindingIndex;
  private readonly parts: BindingIndex;
  private readonly decorators: BindingIndex;

  constructor(
    readonly settings: Settings,
    readonly parent: Catalog | undefined,
  ) {
    this.services = new BindingIndex(parent?.services, this.sort);
    this.parts = new BindingIndex(parent?.parts, this.sort);
    this.decorators = new BindingIndex(parent?.decorators, this.sort);
    if (!parent) return;
    this.depth = parent.depth + 1;
    this.faults = [...parent.faults];
    this.initializers = [...parent.initializers];
    this.within = [...parent.within];
    this.filler = parent.filler;
    this.hasFound = parent.hasFound;
    this.hasDecorators = parent.hasDecorators;
    this.hasAllInForce = parent.hasAllInForce;
  }

  /** A found binding that a profile excludes does not exist, but still declares a collection and shapes advice. */
  add(binding: Binding, exists = true): void {
    if (!exists) this.exclude(binding);
    this.positions?.set(binding, this.size);
    this.own.push(binding);
    const { role, conditions } = binding;
    if (role === 'service') this.services.add(binding);
    else if (role === 'decorator') this.addDecorator(binding);
    else if (role === 'initializer') this.initializers.push(binding);
    else if (role === 'filler') this.filler = binding;
    else this.parts.add(binding);
    for (let i = 0; i < conditions.length; i++) {
      const condition = conditions[i];
      if (condition.kind === 'within' && !this.within.includes(condition.cls)) this.within.push(condition.cls);
    }
  }

  private exclude(binding: Binding): void {
    this.excluded.add(binding);
    this.hasAllInForce = false;
  }

  private addDecorator(binding: Binding): void {
    this.hasDecorators = true;
    this.decorators.add(binding);
  }

  replace(binding: Binding, by: Binding): void {
    this.replaced.set(binding, by);
    this.hasAllInForce = false;
  }

  /** Adds an element of a collection, at the very place of the one that it replaces. */
  replaceInPlace(binding: Binding, by: Binding): void {
    this.add(by);
    this.replace(binding, by);
    this.inPlaceOf.set(by, binding);
  }

  /** What takes the place of a binding here, if anything does. */
  replacementOf(binding: Binding): Binding | undefined {
    return this.replaced.get(binding) ?? this.parent?.replacementOf(binding);
  }

  /** The binding itself, or the last of those that replaced it in turn. */
  latest(binding: Binding): Binding {
    let latest = binding;
    for (let next = this.replacementOf(latest); next; next = this.replacementOf(latest)) latest = next;
    return latest;
  }

  isExcluded(binding: Binding): boolean {
    return this.excluded.has(binding) || (this.parent?.isExcluded(binding) ?? false);
  }

  private isInForce(binding: Binding): boolean {
    return !this.replaced.has(binding) && !this.excluded.has(binding) && (this.parent?.isInForce(binding) ?? true);
  }

  private inForce(bindings: readonly Binding[]): readonly Binding[] {
    return this.hasAllInForce ? bindings : bindings.filter((binding) => this.isInForce(binding));
  }

  /** Every binding, the parent's first, with those that are replaced or excluded. */
  registered(): readonly Binding[] {
    return this.parent ? [...this.parent.registered(), ...this.own] : this.own;
  }

  /** Every binding that is in force, the parent's first. */
  all(): readonly Binding[] {
    return this.inForce(this.registered());
  }

  /** The services and the parts of collections that have the declaration of `key`. */
  related(key: TypeData): readonly Binding[] {
    const [services, parts] = [this.services.related(key), this.parts.related(key)];
    return this.inForce(parts.length === 0 ? services : this.sort([...services, ...parts]));
  }

  /** The services that may answer a key, with this name or with none. It can have others too. */
  servicesNear(key: TypeData, name: Name | undefined): readonly Binding[] {
    return this.inForce(this.services.near(key, name));
  }

  /**
   * The service of a key, where its id alone leads to one binding that has no name, condition or type argument. That is
   * so for most dependencies, and then there is nothing to choose. A `module` that asks has to own the binding.
   */
  soleService(key: TypeData, module?: Module): Binding | undefined {
    const binding = isToldById(key) ? this.services.onlyWith(key.id) : undefined;
    if (!binding || !isUnqualified(binding) || (module !== undefined && binding.module !== module)) return undefined;
    if (key.ref !== undefined && binding.key.unique === undefined && areRivals(key, binding.key)) return undefined;
    return this.hasAllInForce || this.isInForce(binding) ? binding : undefined;
  }

  /** The decorators that may wrap a key with this name. */
  decoratorsOf(key: TypeData, name: Name | undefined): readonly Binding[] {
    const near = this.decorators.near(key, name);
    return near.length === 0 ? near : this.inForce(near).filter((binding) => (binding.name ?? name) === name);
  }

  /** The elements and declarations of a collection. */
  partsOf(key: TypeData, name: Name | undefined): readonly Binding[] {
    const parts = this.inForce(this.parts.near(key, name)).filter((part) => part.name === name && applyTo(part, key));
    return parts.some((part) => part.replaces) ? this.sort(parts) : parts;
  }

  /** What discovery found for a key, under any name. It has those that are replaced or excluded too. */
  foundFor(key: TypeData): readonly Binding[] {
    return this.hasFound
      ? this.indexOfFound()
          .related(key)
          .filter((binding) => applyTo(binding, key))
      : NONE;
  }

  private indexOfFound(): BindingIndex {
    if (this.foundIndex) return this.foundIndex;
    const index = new BindingIndex(this.parent?.indexOfFound(), this.sort);
    for (const binding of this.own) if (binding.found && binding.role === 'service') index.add(binding);
    return (this.foundIndex = index);
  }

  /** The first binding of a group. The group's shared step uses it, whichever key is asked for first. */
  firstOf(group: Group): Binding | undefined {
    if (this.firstOfGroup.size === 0) {
      for (const binding of this.inForce(this.own)) {
        if (binding.group && !this.firstOfGroup.has(binding.group)) this.firstOfGroup.set(binding.group, binding);
      }
    }
    return this.firstOfGroup.get(group) ?? this.parent?.firstOf(group);
  }

  private get size(): number {
    return this.own.length + (this.parent?.size ?? 0);
  }

  /** Its place among the bindings of this container and of the parents. One that is in none of them comes first. */
  orderOf(binding: Binding): number {
    const original = this.inPlaceOf.get(binding);
    if (original) return this.orderOf(original);
    const inherited = this.parent?.size ?? 0;
    this.positions ??= new Map(this.own.map((each, i) => [each, inherited + i]));
    return this.positions.get(binding) ?? this.parent?.orderOf(binding) ?? -1;
  }

  private readonly sort = (bindings: Iterable<Binding>): Binding[] => {
    return [...bindings].sort((a, b) => this.orderOf(a) - this.orderOf(b));
  };

  lifetimeOf(binding: Binding): Lifetime {
    const stated = ownLifetime(binding);
    if (stated !== undefined) return stated;
    if (binding.longestSafeLifetime) return 'scoped';
    return binding.module?.defaultLifetime ?? this.settings.defaultLifetime ?? 'transient';
  }

  /** The key as users see it. A registration may have the class or token of a type that was only imported. */
  readonly keyOf = (type: TypeData): Key => {
    const registered = type.args || type.ref ? undefined : this.related(type).find(({ key }) => identityOf(key));
    return toKey(registered && !registered.key.args ? registered.key : type);
  };
}
