import { Binding } from '../model/binding';
import type { Fault } from '../model/faults';
import type { TypeData } from '../model/metadata';
import type { Step } from '../model/plan';
import { isBound } from '../model/steps';
import { isObject, serialOf, textOf } from '../model/types';

/** The steps of one class and type arguments count as one, though their consumers or their bindings differ. */
function textOfStep(step: Step): string {
  if (!isBound(step)) return textOf(step.key);
  const { binding, typeArguments, key } = step;
  return binding.cls ? serialOf(binding.cls) + textOfFact(typeArguments) : serialOf(binding) + textOf(key);
}

function textOfFact(fact: unknown): string {
  if (Array.isArray(fact)) return `[${fact.map(textOfFact).join()}]`;
  if (!isObject(fact) || typeof fact === 'function' || fact instanceof Binding) return serialOf(fact);
  if ('inputs' in fact) return textOfStep(fact as Step);
  if ('file' in fact && 'line' in fact && 'column' in fact) return [fact.file, fact.line, fact.column].join(':');
  if ('id' in fact) return textOf(fact as TypeData);
  if ('distanceTo' in fact) return serialOf(fact);
  return `{${Object.values(fact).map(textOfFact).join()}}`;
}

/** Equal for two faults that state the same facts, wherever each was met. */
export function faultId(fault: Fault): string {
  return textOfFact({ ...fault, context: undefined, subjects: undefined });
}
