import type { Binding, Class, Hook } from '../model/binding';
import { fitOf } from '../model/fit';
import { substitute } from '../model/generics';
import type { TypeData } from '../model/metadata';
import type { ServiceStep } from '../model/plan';
import { NONE, identityOf, isObject } from '../model/types';
import { declaredType, isClass } from '../read/classes';
import { asksFor } from '../read/identity';
import { unsetPropertiesHook } from '../read/unset-properties';
import type { Planning } from './planning';

/** The type of a step's instances, with all that it is known to extend and implement. */
function instanceTypeOf({ cls, key, binding, typeArguments, inner }: ServiceStep): TypeData | undefined {
  if (cls) return substitute(declaredType(cls), typeArguments);
  // A factory that decorates may hand back the inner service, which has been initialized already.
  if (inner) return undefined;
  const keyClass = identityOf(key);
  const declared = isClass(keyClass) ? substitute(declaredType(keyClass), key.args ?? NONE) : undefined;
  const gives = binding.provider?.kind === 'factory' ? binding.provider.call?.gives : undefined;
  if (!gives) return declared;
  const supers = [...(declared?.supers ?? NONE), ...gives.map((type) => substitute(type, typeArguments))];
  return { ...(declared ?? key), supers };
}

/** An `initialize` registration that concerns a step. */
export interface Initializer {
  readonly hook: Hook;
  /**
   * The depth of its container. It is 0 where the class is known only from the instance, or every factory of a parent
   * would count as changed by the child.
   */
  readonly depth: number;
}

/** The instances that each initializer has run on. A factory can hand on one that Tenon has built for another key. */
const initialized = new WeakMap<Binding, WeakSet<object>>();

function doneBy(initializer: Binding): WeakSet<object> {
  if (!initialized.has(initializer)) initialized.set(initializer, new WeakSet());
  return initialized.get(initializer)!;
}

function forEveryInstance(initializer: Binding): Hook {
  const [{ run }] = initializer.hooks;
  const done = doneBy(initializer);
  return {
    async: false,
    run(instance) {
      if (isObject(instance)) done.add(instance);
      return run(instance);
    },
  };
}

/** The key of a factory does not say all that its result implements. The class of that result does. */
function byClassOfInstance(initializer: Binding): Hook {
  const { run } = forEveryInstance(initializer);
  const done = doneBy(initializer);
  const fits = new WeakMap<Class, boolean>();
  return {
    async: false,
    run(instance) {
      const cls: unknown = isObject(instance) && !done.has(instance) && Object.getPrototypeOf(instance)?.constructor;
      if (!isClass(cls)) return undefined;
      if (!fits.has(cls)) fits.set(cls, fitOf(declaredType(cls), initializer.key) === 'declared');
      return fits.get(cls) ? run(instance) : undefined;
    },
  };
}

function initializerFor(
  planner: Planning,
  step: ServiceStep,
  type: TypeData | undefined,
  initializer: Binding,
): Initializer | undefined {
  const isItsKey = !step.inner && asksFor(initializer.key, step.key);
  const fit = isItsKey ? 'declared' : type && fitOf(type, initializer.key);
  if (fit === 'declared') return { hook: forEveryInstance(initializer), depth: initializer.depth };
  if (fit && fit !== 'none' && !step.variant?.template) {
    const { binding } = step;
    const unmet = { fit, type: type!, constraint: initializer.key };
    const subjects = [binding, initializer];
    planner.observations.note(step, { kind: 'passed-over', unmet, by: 'initialize', binding, subjects });
  }
  return step.kind === 'factory' && !step.inner ? { hook: byClassOfInstance(initializer), depth: 0 } : undefined;
}

export function initializersOf(planner: Planning, step: ServiceStep): readonly Initializer[] {
  const { initializers } = planner.catalog;
  if (initializers.length === 0 || (step.kind !== 'class' && step.kind !== 'factory')) return NONE;
  const type = instanceTypeOf(step);
  return initializers.flatMap((initializer) => initializerFor(planner, step, type, initializer) ?? NONE);
}

/** What runs on a new instance: the initializers, then its `@OnActivate` methods, then those of its registration. */
export function hooksOf(
  { catalog }: Planning,
  initializers: readonly Initializer[],
  methods: readonly Hook[],
  binding: Binding,
): readonly Hook[] {
  // Only the instance can tell whether a factory has left a marked property unset.
  const lastCheck = catalog.settings.strict ? unsetPropertiesHook(binding) : undefined;
  if (initializers.length === 0 && methods.length === 0 && !lastCheck) return binding.hooks;
  return [...initializers.map(({ hook }) => hook), ...methods, ...binding.hooks, ...(lastCheck ? [lastCheck] : [])];
}
