/** When one binding needs several steps, and how those are told apart. */
import type { Candidate } from '../catalog/matching';
import type { Class } from '../model/binding';
import type { TypeData } from '../model/metadata';
import type { Step, Variant } from '../model/plan';
import type { TypeTexts } from '../model/spellings';
import { isBound } from '../model/steps';
import { isOpen, serialOf, textOf } from '../model/types';
import { PlanningFailure, type Site } from './planning';

/** All that can set two steps of one binding apart. */
export interface Circumstances {
  readonly candidate: Candidate;
  /** What a decorator wraps, or an alias stands for. */
  readonly inner: Step | undefined;
  readonly within: readonly Class[];
  /** Present if the service asks where it is going. */
  readonly site: Site | undefined;
}

/** The types that say which form of a generic a candidate is. */
function formOf({ binding, key, typeArguments }: Candidate): readonly (TypeData | undefined)[] {
  // The keys of a group differ, and its class is the same for all of them.
  const goesByClass = binding.group !== undefined && typeArguments.length > 0;
  return key.args && isOpen(binding.key) && !goesByClass ? [key] : typeArguments;
}

function idOf(step: Step): string {
  if (!isBound(step)) return serialOf(step);
  if (step.kind === 'alias') return `${serialOf(step.binding)}<${textOf(step.key, true)}>(${idOf(step.inner)})`;
  return step.variant?.id ?? serialOf(step.binding.group ?? step.binding);
}

/** Absent for the one step of a binding that is not generic, wraps nothing and is the same for all consumers. */
export function variantOf({ candidate, inner, within, site }: Circumstances, texts: TypeTexts): Variant | undefined {
  const { binding, template = false } = candidate;
  const textOfArgument = (type: TypeData | undefined): string => {
    const text = type ? texts.textOf(type) : '';
    if (text === undefined) throw new PlanningFailure({ kind: 'lookalike-types', type: type! });
    return text;
  };
  const form = template ? '*' : formOf(candidate).map(textOfArgument).join();
  const consumers = within.map(serialOf).join('');
  const place = site ? [serialOf(site.consumer?.step.cls), serialOf(site.member), textOf(candidate.key)].join() : '';
  const wrapped = inner ? idOf(inner) : '';
  if (!/[^,]/.test(form) && !consumers && !place && !wrapped) return undefined;
  const id = `${serialOf(binding.group ?? binding)}<${form}>${consumers}@${place}(${wrapped})`;
  return { id, template, contextual: within.length > 0 || site?.consumer !== undefined };
}
