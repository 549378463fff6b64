/** Plans `Keyed` and `Family`, whose holder chooses among the bindings at run time. */
import { applyTo } from '../catalog/matching';
import type { Binding } from '../model/binding';
import type { Name } from '../model/keys';
import type { TypeData } from '../model/metadata';
import type { FamilyStep, Step } from '../model/plan';
import { isBound } from '../model/steps';
import { NONE, findPart, first, isOpen, textOf, unwrap, wrap } from '../model/types';
import { unbound } from './choosing';
import { absent, stepFields, broken } from './new-steps';
import type { Planning, Site, Modifiers } from './planning';
import { unusableKey } from './unusable-key';

/** Where each Family was asked for, since its open forms are planned later, as if asked for there. */
export const familyRequests = new WeakMap<FamilyStep, { readonly site: Site; readonly name: Name | undefined }>();

/** The key under every marker, collections too. */
function innermost(type: TypeData): TypeData {
  const key = unwrap(type);
  return key.id === 'Array' || key.id === 'Iterable' || key.id === 'Keyed' ? innermost(first(key)) : key;
}

/** The bindings that a Keyed or a Family of this type could lead to. */
function choicesOf({ catalog }: Planning, type: TypeData): Binding[] {
  const key = innermost(first(type));
  const wanted = unwrap(first(type)) === key ? [key] : [key, wrap('Array', key)];
  return wanted.flatMap((each) => catalog.related(each).filter((binding) => applyTo(binding, each)));
}

function isAvailable(step: Step): boolean {
  if (step.kind === 'missing') return step.reason !== 'hidden';
  return step.kind !== 'absent' && (isBound(step) || step.inputs.every(isAvailable));
}

export function planKeyed(planner: Planning, type: TypeData, site: Site, modifiers: Modifiers): Step {
  const unusable = unusableKey(planner, innermost(first(type)), '', site, modifiers.open);
  if (unusable) return unusable;
  const names: Name[] = [];
  const inputs: Step[] = [];
  for (const name of new Set(choicesOf(planner, type).flatMap((binding) => binding.name ?? NONE))) {
    const input = planner.dependency(first(type), site, { name, optional: true, deferred: true });
    if (!isAvailable(input)) continue;
    names.push(name);
    inputs.push(input);
  }
  if (names.length === 0 && modifiers.optional) return absent(type);
  return { kind: 'Keyed', ...stepFields(type, inputs), names: Object.freeze(names) };
}

/** Its closed forms are planned now, so that the checks see them. An open one is planned when it is asked for. */
export function planFamily(planner: Planning, type: TypeData, site: Site, { name }: Modifiers): Step {
  const unusable = unusableKey(planner, type, name, site, true);
  if (unusable) return unusable;
  const pattern = innermost(first(type));
  if (!findPart(pattern, 'Any')) return broken(planner, type, { kind: 'closed-family', type });
  const keys = choicesOf(planner, type).flatMap((binding) => (binding.name === name ? innermost(binding.key) : NONE));
  if (keys.length === 0) return unbound(planner, pattern, name, site);

  const closed = new Map(keys.filter((key) => key.args && !isOpen(key)).map((key) => [textOf(key), key]));
  const close = (part: TypeData, key: TypeData): TypeData =>
    part === pattern ? key : { ...part, args: [close(first(part), key), ...part.args!.slice(1)] };
  const inputs = [...closed.values()].map((key) =>
    planner.dependency(close(first(type), key), site, { name, optional: true, deferred: true }),
  );
  const step: FamilyStep = { kind: 'Family', ...stepFields(type, inputs.filter(isAvailable)), plan: planner.plan };
  familyRequests.set(step, { site: { ...site, reportTo: undefined }, name });
  return step;
}
