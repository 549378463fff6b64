/** Makes the steps that come from no binding. `analyse` fills in what they take on from their inputs. */
import type { Fault } from '../model/faults';
import type { TypeData } from '../model/metadata';
import type { ConstantStep, MarkerStep, MissingStep, Step } from '../model/plan';
import { NONE } from '../model/types';
import type { Planning } from './planning';

/** The `size` of a step that has not been analysed. Any other step makes at least one value. */
export const UNMEASURED = 0;

export function stepFields(key: TypeData, inputs: readonly Step[], depth = 0): Omit<MarkerStep, 'kind'> {
  return { key, inputs, traits: 0, size: UNMEASURED, height: 0, assisted: NONE, loop: undefined, depth };
}

export function marker(kind: MarkerStep['kind'], key: TypeData, inputs: readonly Step[], depth = 0): MarkerStep {
  return { kind, ...stepFields(key, inputs, depth) };
}

export function constant(key: TypeData, value?: unknown): ConstantStep {
  return { kind: 'constant', ...stepFields(key, NONE), value };
}

export function absent(key: TypeData, value?: null): ConstantStep {
  return { kind: 'absent', ...stepFields(key, NONE), value };
}

export function missing(planner: Planning, key: TypeData, reason: MissingStep['reason'], fault: Fault): MissingStep {
  const step: MissingStep = { kind: 'missing', ...stepFields(key, NONE), reason };
  planner.observations.faults.add(step, fault);
  return step;
}

export function broken(planner: Planning, key: TypeData, fault: Fault): MissingStep {
  return missing(planner, key, 'broken', fault);
}
