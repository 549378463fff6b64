/** A key nearly matches a binding, and nothing fails. */
import { resemblesOf } from '../catalog/resemblance';
import type { Binding } from '../model/binding';
import { canonicalOf } from '../model/digest';
import { sameType } from '../model/generics';
import { groupBy } from '../model/group-by';
import type { TypeData } from '../model/metadata';
import type { BoundStep, Step } from '../model/plan';
import { isBound, isService, isShared, isTemplate } from '../model/steps';
import { first, isOpen, serialOf, unwrap } from '../model/types';
import type { Finding, WholeCheck } from './finding';

/** The key of an optional dependency, or of the elements that it would have. */
function keyUnder(type: TypeData): TypeData {
  const key = unwrap(type);
  return key.id === 'Array' || key.id === 'Iterable' ? keyUnder(first(key)) : key;
}

function absentOnes(input: Step): Step[] {
  if (input.kind === 'absent') return [input];
  return isBound(input) ? [] : input.inputs.flatMap(absentOnes);
}

/** An optional dependency goes without the service that its type wraps, or spells in another way. */
export const passedServices: WholeCheck = ({ planner: { catalog }, steps }, findings) => {
  if (!steps.some(({ kind }) => kind === 'absent')) return;
  const resembles = resemblesOf(catalog);
  for (const consumer of steps.filter(isService)) {
    for (const step of consumer.inputs.flatMap(absentOnes)) {
      const wanted = keyUnder(step.key);
      const registered = resembles(wanted);
      if (!registered) continue;
      const subjects = [consumer.binding, registered];
      findings.push({ fault: { kind: 'near-miss', wanted, registered, consumer, subjects }, way: () => [consumer] });
    }
  }
};

/** A closed form of a generic, as a step of the graph or as a registration. */
interface Use {
  readonly key: TypeData;
  readonly binding: Binding;
  readonly step?: BoundStep;
}

/** Whether a use misses out on the other, which it would meet if both were spelt alike. */
function missesOut({ binding, step }: Use, other: Use): boolean {
  if (!step || binding.role === 'decorator') return false;
  if (other.binding.role === 'decorator') return !other.step;
  if (binding.role === 'element') return other.binding.isPart;
  const isAnsweredByOpen = !binding.key.args || isOpen(binding.key);
  return isAnsweredByOpen && (other.binding === binding ? isShared(step) : !other.step);
}

function findingAmong(uses: readonly Use[]): Finding | undefined {
  for (const use of uses) {
    const other = uses.find((each) => !sameType(each.key, use.key) && missesOut(use, each));
    if (!other) continue;
    const subjects = [use.binding, other.binding];
    return {
      fault: { kind: 'two-spellings', one: use.key, other: other.key, binding: other.binding, subjects },
      at: use.step,
    };
  }
  return undefined;
}

/** Two spellings of one type argument are two keys, and so get two instances, or miss each other's registrations. */
export const twoSpellings: WholeCheck = ({ planner: { catalog }, steps }, findings) => {
  const isClosedForm = ({ key }: { key: TypeData }): boolean => key.args !== undefined && !isOpen(key);
  const planned = steps.filter((step): step is BoundStep => isClosedForm(step) && isBound(step) && !isTemplate(step));
  if (planned.length === 0) return;
  const uses: Use[] = [
    ...planned.map((step) => ({ key: step.key, binding: step.binding, step })),
    ...catalog
      .all()
      .filter(isClosedForm)
      .map((binding) => ({ key: binding.key, binding })),
  ];
  for (const alike of groupBy(uses, ({ key, binding }) => canonicalOf(key) + serialOf(binding.name)).values()) {
    const finding = alike.some(({ key }) => !sameType(key, alike[0].key)) ? findingAmong(alike) : undefined;
    if (finding) findings.push(finding);
  }
};
