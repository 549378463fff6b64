/**
 * Turns what discovery found into ordinary bindings. A class or a `@Provides` method is a service under its own key,
 * and each of its other keys is an alias of that.
 */
import { Binding, type Class, type Draft } from '../model/binding';
import { addTo } from '../model/group-by';
import type { TypeData } from '../model/metadata';
import { isOpen, wrap } from '../model/types';
import { declaredType } from '../read/classes';
import { typeParametersOf } from '../read/definition';
import { isActive } from '../read/found';
import { sameDeclaration } from '../read/identity';
import type { Catalog } from './catalog';
import { declaredForms } from './matching';

/** The found class or method that a binding stands for. */
export function originOf(binding: Binding): Binding {
  const { provider } = binding;
  return provider?.kind === 'alias' && provider.of?.found ? provider.of : binding;
}

/** Compares two found bindings by their `order`, and then by the path and the line of their class or method. */
export function byOrder(a: Binding, b: Binding): number {
  const [here, there] = [a.location, b.location];
  const byPlace =
    here && there ? Number(here.file > there.file) - Number(here.file < there.file) || here.line - there.line : 0;
  return a.found!.order - b.found!.order || byPlace;
}

/** The key of a binding, with the type parameters of its class as arguments. */
function genericKeyOf(binding: Binding): TypeData {
  if (typeParametersOf(binding).length === 0 || !binding.cls) return binding.key;
  const own = declaredType(binding.cls);
  return sameDeclaration(own, binding.key) ? own : (declaredForms(binding.cls, binding.key)[0] ?? binding.key);
}

/** A binding that is chosen as `found` is, and answers `key` with the instance of `of`. */
function aliasOf(found: Binding, key: TypeData, of: Binding): Draft<Binding> {
  const target = genericKeyOf(of);
  const alias: Draft<Binding> = new Binding('service', key, found.location);
  alias.provider = { kind: 'alias', target: of.name === undefined ? target : wrap('Named', target, of.name), of };
  alias.name = found.name;
  alias.fallback = found.fallback;
  alias.suppressed = found.suppressed;
  alias.module = found.module;
  alias.onDemand = found.onDemand;
  alias.found = found.found;
  alias.depth = found.depth;
  return alias;
}

/** Whether an explicit registration builds a class as discovery would, and not for one purpose among others. */
function standsIn(explicit: Binding, found: Binding): boolean {
  if (found.role === 'decorator' || explicit.role === 'decorator') return true;
  const isOneForm = typeParametersOf(explicit).length > 0 && explicit.key.args && !isOpen(explicit.key);
  return explicit.conditions.length === 0 && (explicit.name ?? found.name) === found.name && !isOneForm;
}

/** Adds the found bindings of one container to its catalog. */
export class FoundClasses {
  private readonly explicit = new Map<Class, Binding[]>();

  /** `own` are all the bindings of that container. */
  constructor(
    private readonly catalog: Catalog,
    own: readonly Binding[],
  ) {
    for (const binding of own) if (!binding.found && binding.cls) addTo(this.explicit, binding.cls, binding);
  }

  /** The explicit registration that takes the place of a found class. */
  private standInFor(found: Binding): Binding | undefined {
    const candidates = this.explicit.size > 0 && found.cls ? this.explicit.get(found.cls) : undefined;
    const fitting = candidates?.filter((explicit) => standsIn(explicit, found));
    return fitting?.find(({ key, role }) => role === 'service' && sameDeclaration(key, found.key)) ?? fitting?.[0];
  }

  add(given: Binding): void {
    const { catalog } = this;
    const { keys } = given.found!;
    const standIn = this.standInFor(given);
    // A class that is registered as a decorator is none of the services that it would wrap.
    if (standIn?.role === 'decorator' || (standIn && given.role === 'decorator')) return;
    const found = standIn?.module && standIn.module !== given.module ? given.with({ module: standIn.module }) : given;

    const exists = isActive(found, catalog.settings.profiles);
    catalog.add(found, exists);
    for (let i = 0; i < keys.length; i++) catalog.add(aliasOf(found, keys[i], found), exists);
  }

  /** Lets each explicit registration of a found class take its place, be that class found here or by a parent. */
  replaceByExplicit(): void {
    const { catalog } = this;
    if (this.explicit.size === 0) return;
    for (const found of catalog.all().filter((binding) => binding.found)) {
      const standIn = this.standInFor(found);
      if (!standIn || (standIn.role === 'decorator' && found.role !== 'decorator')) continue;
      const hasItsKey = standIn.role === found.role && standIn.name === found.name;
      if (found.role === 'decorator' || (hasItsKey && sameDeclaration(standIn.key, found.key))) {
        catalog.replace(found, standIn);
      } else {
        const alias = aliasOf(found, found.key, standIn).with({ found: undefined, depth: catalog.depth });
        catalog.add(alias);
        catalog.replace(found, alias);
      }
    }
  }
}
