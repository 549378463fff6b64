/** Plans one dependency: peels off its markers, and asks the planner for the services under them. */
import type { Binding, Module } from '../model/binding';
import { isMarkerId, resolvesLater, type MarkerId } from '../model/marker-table';
import type { TypeData } from '../model/metadata';
import type { ServiceStep, Step } from '../model/plan';
import { NONE, findPart, first, nameIn, nameOf, wrap } from '../model/types';
import { asksFor } from '../read/identity';
import { choose, isMissing } from './choosing';
import { planCollection } from './collections';
import { injectionSite } from './conditions';
import { absent, stepFields, constant, marker } from './new-steps';
import type { Planning, Site, Modifiers } from './planning';
import { planFamily, planKeyed } from './run-time-choices';
import { isAwaiting, unusableKey } from './unusable-key';

type Plans = (planner: Planning, type: TypeData, site: Site, modifiers: Modifiers) => Step;

export const planDependency: Plans = (planner, type, site, modifiers) => {
  return isMarkerId(type.id)
    ? BY_MARKER[type.id](planner, type, site, modifiers)
    : planKey(planner, type, site, modifiers);
};

/** Plans a type that is a key, or that stands for several bindings. `planBindings` chooses them. */
function planKey(
  planner: Planning,
  type: TypeData,
  site: Site,
  modifiers: Modifiers,
  planBindings = planService,
): Step {
  if (modifiers.element) return planner.serve(modifiers.element, site);
  const consumer = site.consumer?.step;
  if (consumer?.inner && isWrappedBy(consumer, type, modifiers)) return consumer.inner;
  // A template is checked for what all of its forms need.
  if (consumer?.variant?.template && findPart(type, 'param')) return constant(type);

  const step = planBindings(planner, type, site, modifiers);
  return modifiers.optional && hasNoBinding(step) ? absent(type) : step;
}

/** Whether a decorator is asking for the service that it wraps. */
function isWrappedBy(decorator: ServiceStep, type: TypeData, { name }: Modifiers): boolean {
  return (name === undefined || name === decorator.binding.name) && asksFor(type, decorator.key);
}

function hasNoBinding(step: Step): boolean {
  return step.kind === 'missing' && (step.reason === 'unbound' || step.reason === 'bare');
}

const planService: Plans = (planner, type, site, { name, open, optional }) => {
  const choice = unusableKey(planner, type, name, site, open) ?? choose(planner, type, name, site, !optional);
  return isMissing(choice) ? choice : planner.serve(choice, site);
};

const planOptional: Plans = (planner, type, site, modifiers) => {
  const step = planDependency(planner, first(type), site, { ...modifiers, optional: true });
  return step.kind === 'absent' ? absent(type, type.id === 'Nullable' ? null : undefined) : step;
};

function wrapping(kind: 'Lazy' | 'Meta' | 'Factory' | 'Owned' | 'Promise'): Plans {
  return (planner, type, site, modifiers) => {
    const step = planDependency(planner, first(type), site, { ...modifiers, deferred: resolvesLater(kind) });
    // In `Lazy<T | undefined>`, only the value is optional.
    return step.kind === 'absent' && modifiers.optional ? step : marker(kind, type, [step]);
  };
}

function several(planBindings: Plans): Plans {
  return (planner, type, site, modifiers) => planKey(planner, type, site, modifiers, planBindings);
}

const planTypeOf: Plans = (planner, type, site) => {
  const argument = first(type);
  const unusable = argument.id === 'unresolved' ? unusableKey(planner, argument, undefined, site) : undefined;
  return unusable ?? constant(type, Object.freeze({ key: planner.catalog.keyOf(argument), name: nameOf(argument) }));
};

const BY_MARKER: Record<MarkerId, Plans> = {
  Optional: planOptional,
  Nullable: planOptional,
  Named: (planner, type, site, modifiers) =>
    planDependency(planner, first(type), site, { ...modifiers, name: nameIn(type) }),
  InModule: (planner, type, site, modifiers) =>
    planDependency(planner, first(type), { ...site, module: type.value as Module }, modifiers),
  Owned: wrapping('Owned'),
  Lazy: wrapping('Lazy'),
  Meta: wrapping('Meta'),
  Factory: wrapping('Factory'),
  Promise: (planner, type, site, modifiers) =>
    (isAwaiting(type, modifiers.deferred, modifiers.name) ? wrapping('Promise') : planKey)(
      planner,
      type,
      site,
      modifiers,
    ),
  Array: several(planCollection),
  Iterable: several(planCollection),
  Keyed: several(planKeyed),
  Family: several(planFamily),
  TypeOf: planTypeOf,
  Scope: (_planner, type) => marker('Scope', type, NONE),
  Assisted: (_planner, type, _site, { optional }) => ({
    kind: 'Assisted',
    ...stepFields(optional ? wrap('Optional', first(type)) : first(type), NONE),
    // Its consumer numbers it, once all the parameters are planned.
    position: 0,
  }),
  InjectionSite: (_planner, type, site) =>
    constant(type, injectionSite(site.consumer?.step.key ?? type, site.consumer?.site ?? site)),
  value: (_planner, type) => constant(type, type.value),
  binding: (planner, type) => planner.adopt(type.value as Binding),
  inner: (_planner, _type, site) => site.consumer!.step.inner!,
};
