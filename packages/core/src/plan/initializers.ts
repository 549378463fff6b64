import type { Binding, Hook } from '../model/binding';
import { fitOf, type Fit } from '../model/fit';
import { substitute } from '../model/generics';
import type { TypeData } from '../model/metadata';
import type { ServiceStep } from '../model/plan';
import { NONE, identityOf } from '../model/types';
import { declaredType, isClass } from '../read/classes';
import { asksFor } from '../read/identity';
import { unsetPropertiesHook } from '../read/unset-properties';
import type { Planning } from './planning';

/** The type of a step's instances, with all that it is known to extend and implement. */
function instanceTypeOf({ cls, key, typeArguments, inner }: ServiceStep): TypeData | undefined {
  if (cls) return substitute(declaredType(cls), typeArguments);
  // A factory that decorates may hand back the inner service, which has been initialized already.
  const keyClass = inner ? undefined : identityOf(key);
  return isClass(keyClass) ? substitute(declaredType(keyClass), key.args ?? NONE) : undefined;
}

/** The `initialize` registrations that run on the instances of a step. */
export function initializersOf(planner: Planning, step: ServiceStep): readonly Binding[] {
  const { initializers } = planner.catalog;
  if (initializers.length === 0 || (step.kind !== 'class' && step.kind !== 'factory')) return NONE;

  const type = instanceTypeOf(step);
  const fitTo = ({ key }: Binding): Fit => {
    if (!step.inner && asksFor(key, step.key)) return 'declared';
    return type ? fitOf(type, key) : 'none';
  };
  return initializers.filter((initializer) => {
    const fit = fitTo(initializer);
    if (fit !== 'declared' && fit !== 'none' && !step.variant?.template) {
      const { binding } = step;
      const unmet = { fit, type: type!, constraint: initializer.key };
      const subjects = [binding, initializer];
      planner.observations.note(step, { kind: 'passed-over', unmet, by: 'initialize', binding, subjects });
    }
    return fit === 'declared';
  });
}

/** What runs on a new instance: the initializers, then its `@OnActivate` methods, then those of its registration. */
export function hooksOf(
  { catalog }: Planning,
  initializers: readonly Binding[],
  methods: readonly Hook[],
  binding: Binding,
): readonly Hook[] {
  // Only the instance can tell whether a factory has left a marked property unset.
  const lastCheck = catalog.settings.strict ? unsetPropertiesHook(binding) : undefined;
  if (initializers.length === 0 && methods.length === 0 && !lastCheck) return binding.hooks;
  return [
    ...initializers.flatMap(({ hooks }) => hooks),
    ...methods,
    ...binding.hooks,
    ...(lastCheck ? [lastCheck] : []),
  ];
}
