/** Makes the step of a binding. The planner fills in its inputs, and `analyse` what it takes on from those. */
import type { Candidate } from '../catalog/matching';
import type { AliasStep, ServiceStep, Step, Variant } from '../model/plan';
import { FOLLOWS_INPUTS } from '../model/traits';
import { NONE } from '../model/types';
import type { Layer } from './layers';
import { UNMEASURED } from './new-steps';
import type { Planning } from './planning';

// The fields are spelt out, since a start makes these for each class, and a spread is slower.

export function aliasStep(
  { plan }: Planning,
  { binding, key, typeArguments }: Candidate,
  depth: number,
  variant: Variant | undefined,
  inner: Step,
): AliasStep {
  return {
    kind: 'alias',
    key,
    inputs: [inner],
    traits: 0,
    size: UNMEASURED,
    height: 0,
    assisted: NONE,
    loop: undefined,
    depth,
    plan,
    index: plan.steps.length,
    binding,
    typeArguments,
    variant,
    inner,
  };
}

export function serviceStep(
  { plan, catalog }: Planning,
  layer: Layer,
  variant: Variant | undefined,
  inner: Step | undefined,
): ServiceStep {
  const { candidate } = layer;
  const { group } = candidate.binding;
  const binding = (group && !variant && catalog.firstOf(group)) || candidate.binding;
  return {
    kind: (binding.provider?.kind ?? 'incomplete') as ServiceStep['kind'],
    key: binding === candidate.binding ? candidate.key : binding.key,
    inputs: NONE,
    traits: layer.longestSafeLifetime ? FOLLOWS_INPUTS : 0,
    size: UNMEASURED,
    height: 0,
    assisted: NONE,
    loop: undefined,
    depth: layer.depth,
    plan,
    index: plan.steps.length,
    binding,
    typeArguments: candidate.typeArguments,
    variant,
    cls: binding.cls,
    members: NONE,
    hooks: NONE,
    inner,
    lifetime: layer.lifetime,
    tag: layer.tag,
    home: undefined,
  };
}
