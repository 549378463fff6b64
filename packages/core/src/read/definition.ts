import type { Binding, Hook } from '../model/binding';
import type { Member } from '../model/definition';
import type { Key, Lifetime } from '../model/keys';
import type { PropertySelector } from '../model/markers';
import type { TypeData, TypeParameterData } from '../model/metadata';
import type { ReadFault } from '../model/read-faults';
import { NONE, findPart, nameOf } from '../model/types';
import { className, dataOf, statedLifetime } from './classes';
import { lineageOf } from './lineage';
import { activationHooks, strayMethodMarks } from './methods';
import { constructorParameters, factoryParameters } from './parameters';
import { plainMembers } from './plain-class';
import { selectProperties } from './properties';
import { unsetProperties } from './unset-properties';

/** What a class or factory needs. */
export interface Definition {
  /** Parameters in order, then properties. */
  readonly members: readonly Member[];
  /** Its `@OnActivate` methods, those of its bases first. */
  readonly hooks: readonly Hook[];
  readonly faults: readonly ReadFault[];
  /** It asks where it is going, so each consumer needs a plan of its own. */
  readonly takesSite: boolean;
}

export function typeParametersOf({ provider }: Binding): readonly TypeParameterData[] {
  const source = provider?.kind === 'class' ? dataOf(provider.cls) : provider?.kind === 'factory' && provider.call;
  return (source && source.typeParameters) || NONE;
}

/** The class that a binding builds, or else its key. */
export function bindingName(binding: Binding): string {
  return binding.cls ? className(binding.cls) : nameOf(binding.key);
}

/** The lifetime that a binding states or implies. Absent if that is left to a default. */
export function ownLifetime(binding: Binding): Lifetime | undefined {
  const kind = binding.provider?.kind;
  if (kind === 'value') return 'singleton';
  return kind === 'scope-value' ? 'scoped' : (binding.lifetime ?? statedLifetime(binding.cls));
}

/** With a selector, the properties of a generic class depend on `args`, its type arguments. */
export function readDefinition(
  binding: Binding,
  selector: PropertySelector | undefined,
  toKey: (type: TypeData) => Key,
  args?: readonly (TypeData | undefined)[],
): Definition {
  const { provider } = binding;
  const plain = provider?.kind === 'class' && !selector ? plainMembers(binding, provider) : undefined;
  if (plain) return { members: plain, hooks: NONE, faults: NONE, takesSite: plain.some(takesSite) };

  const faults: ReadFault[] = [];
  let members: readonly Member[] = NONE;
  let hooks: readonly Hook[] = NONE;
  try {
    if (!provider) faults.push({ kind: 'no-provider', binding });
    else if (provider.kind === 'factory') members = factoryParameters(binding, provider, faults);
    else if (provider.kind === 'class') {
      const lineage = lineageOf(provider.cls, provider.instanceFacts?.type?.mixedIn);
      if (lineage[0].data?.abstract) faults.push({ kind: 'abstract-class', binding });
      else if (!provider.existing) members = constructorParameters(binding, provider, lineage, faults);
      members = [...members, ...selectProperties(lineage, { binding, selector, toKey, args }, faults)];
      hooks = activationHooks(lineage);
      strayMethodMarks(lineage, faults);
    }
    faults.push(...unsetProperties(binding));
  } catch (error) {
    // A selector or a lazy key of the user's has thrown. As a fault, it leaves the rest of the report whole.
    faults.push({ kind: 'reading-threw', binding, context: { error } });
  }
  return { members, hooks, faults, takesSite: members.some(takesSite) };
}

function takesSite({ type }: Member): boolean {
  return type.args ? findPart(type, 'InjectionSite') !== undefined : type.id === 'InjectionSite';
}
