/** `Assisted` parameters need a caller who fills them, with arguments that fit. */
import type { Fault } from '../model/faults';
import type { TypeData } from '../model/metadata';
import type { Step } from '../model/plan';
import { argumentReceiverOf, isBound, isShared, isTemplate, serviceUnder, takesArguments } from '../model/steps';
import { first, textOf } from '../model/types';
import type { Graph } from '../plan/graph';
import type { Check } from './finding';

const PRIMITIVES = ['string', 'number', 'boolean', 'bigint', 'symbol'];

const required = (type: TypeData): TypeData => (type.id === 'Optional' ? first(type) : type);
const areSame = (a: TypeData | undefined, b: TypeData | undefined): boolean => !!a && !!b && textOf(a) === textOf(b);

/** Only where there is no doubt, since a subtype or an alias can fit too. */
function typeFault(called: Step, factory: TypeData): Fault | undefined {
  const given = factory.args!.slice(1).map(required);
  const wanted = called.assisted.map(({ key }) => required(key));
  const position = given.findIndex((type, i) => {
    if (areSame(type, wanted[i])) return false;
    const swapped = wanted.some((other, j) => areSame(type, other) && areSame(given[j], wanted[i]));
    return swapped || (PRIMITIVES.includes(type.id) && PRIMITIVES.includes(wanted[i].id));
  });
  if (position < 0) return undefined;
  return { kind: 'argument-type', called, factory, position, given: given[position], wanted: wanted[position] };
}

function factoryFault({ planner }: Graph, { key, inputs: [called] }: Step): Fault | undefined {
  const service = serviceUnder(called);
  if (key.value === 'unchecked' || !isBound(service) || isTemplate(service)) return undefined;
  if (planner.observations.faults.of(service).length > 0) return undefined;
  const most = key.args!.length - 1;
  const least = (key.value as number | undefined) ?? most;
  if (takesArguments(called, least, most)) return typeFault(called, key);
  return { kind: 'argument-count', called, caller: key, least, most };
}

/** The fault, if a service that needs arguments is injected, so that nobody can pass any. */
function injectionFault(consumer: Step, called: Step): Fault | undefined {
  if (called === argumentReceiverOf(consumer) || takesArguments(called, 0)) return undefined;
  return { kind: 'argument-count', called, caller: undefined, least: 0, most: 0 };
}

export const assistedArguments: Check = (graph, findings) => {
  const { steps } = graph;
  for (let i = 0; i < steps.length; i++) {
    const step = steps[i];
    if (step.assisted.length > 0 && isShared(step) && !(step.inner && isShared(step.inner))) {
      findings.push({ fault: { kind: 'shared-assisted', service: step }, at: step });
    }
    const { inputs } = step;
    for (let j = 0; j < inputs.length; j++) {
      const input = inputs[j];
      if (step.kind !== 'Factory' && input.assisted.length === 0) continue;
      const fault = step.kind === 'Factory' ? factoryFault(graph, step) : injectionFault(step, input);
      if (fault) findings.push({ fault, at: step, way: () => [step, input] });
    }
  }
};
