/** Tenon injects the properties of what it builds. Those of a value, or of what a factory returns, can stay unset. */
import { unsetAfterFactory } from '../explain/misuse/unset-properties';
import type { Binding, Class, Hook } from '../model/binding';
import type { ReadFault } from '../model/read-faults';
import { NONE, identityOf, isObject } from '../model/types';
import { className, isClass } from './classes';
import { applyMarks, lineageOf } from './lineage';
import { isHashed, listProperties, type Property } from './property-list';

type UnsetFault = Extract<ReadFault, { kind: 'unset-properties' }>;

const required = new WeakMap<Class, readonly Property[]>();

/** The marked properties of a class that may not be left `undefined`. */
function requiredProperties(cls: Class): readonly Property[] {
  let properties = required.get(cls);
  if (!properties) {
    const lineage = lineageOf(cls);
    const all = lineage.some(({ marks }) => marks?.properties.length) ? listProperties(lineage) : NONE;
    properties = all.filter(({ marks, optional, type, static: isStatic }) => {
      const isOptional =
        applyMarks(type ?? { id: 'unknown' }, { optional: marks?.optional }, optional)!.id === 'Optional';
      return marks?.marked && !isStatic && !isOptional;
    });
    required.set(cls, properties);
  }
  return properties;
}

/** The class of an object, found without reading any property of it, since it may be a Proxy that objects to that. */
function classOf(instance: unknown): Class | undefined {
  const prototype: unknown = isObject(instance) && Object.getPrototypeOf(instance);
  const cls: unknown = isObject(prototype) && Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  return isClass(cls) ? cls : undefined;
}

function isUnset(instance: object, { key, marks }: Property): boolean {
  try {
    if (isHashed(key)) return !!marks?.get && marks.get(instance) === undefined;
    // A setter with no getter does not tell.
    for (let holder: object | null = instance; holder; holder = Object.getPrototypeOf(holder)) {
      const descriptor = Object.getOwnPropertyDescriptor(holder, key!);
      if (descriptor?.set && !descriptor.get) return false;
      if (descriptor) break;
    }
    return Reflect.get(instance, key!) === undefined;
  } catch {
    // Its getter needs the value, or it is a Proxy, which has no `#private` members.
    return !isHashed(key);
  }
}

function unsetIn(instance: unknown, binding: Binding): UnsetFault[] {
  const cls = classOf(instance);
  const unset = cls ? requiredProperties(cls).filter((each) => isUnset(instance as object, each)) : NONE;
  return unset.length ? [unsetFault(cls!, unset, binding)] : [];
}

/** What the registration alone shows: a value that lacks one, or a factory that only calls `new`. */
export function unsetProperties(binding: Binding): UnsetFault[] {
  const { provider, hooks } = binding;
  if (provider?.kind === 'value') return unsetIn(provider.value, binding);
  if (provider?.kind !== 'factory' || hooks.length) return [];
  const constructs = provider.call?.constructs;
  const cls = constructs && identityOf({ id: 'class', ref: constructs.ref });
  const unset = isClass(cls) ? requiredProperties(cls) : NONE;
  return unset.length ? [unsetFault(cls as Class, unset, binding)] : [];
}

/** Under `strict`, the last hook of a factory's binding. It looks at what the factory has really made. */
export function unsetPropertiesHook(binding: Binding): Hook | undefined {
  if (binding.provider?.kind !== 'factory' || binding.suppressed.includes('unset-property')) return undefined;
  let sound: unknown;
  const run = (instance: unknown): void => {
    // Most classes have no marks, and most factories make one class, so this is all that a resolve pays.
    const prototype: unknown = isObject(instance) ? Object.getPrototypeOf(instance) : sound;
    if (prototype === sound) return;
    const cls = classOf(instance);
    if (!cls || requiredProperties(cls).length === 0) sound = prototype;
    const [fault] = unsetIn(instance, binding);
    if (fault) throw unsetAfterFactory(fault);
  };
  return { run, async: false };
}

function unsetFault(cls: Class, unset: readonly Property[], binding: Binding): UnsetFault {
  const properties = unset.map(({ name }) => name);
  return { kind: 'unset-properties', owner: className(cls), properties, binding, subjects: [binding] };
}
