/** Works out what each new step takes on from its inputs, and so finishes it. */
import type { Draft } from '../model/binding';
import { MAX_OBJECTS } from '../model/limits';
import type { AssistedStep, BoundStep, ServiceStep, Step } from '../model/plan';
import { argumentReceiverOf, isAsync, isDeferred, isLazy, isService, mustWait } from '../model/steps';
import { ALWAYS_AWAITS, AWAITS, FOLLOWS_INPUTS, KNOWS_SCOPE, NEEDS_OWNER, OUTER, SCOPED, SOUND } from '../model/traits';
import { allInputs, eagerInputs, reach, reversed, survey } from '../model/walk';
import { UNMEASURED } from './new-steps';
import type { Planning } from './planning';

const ALL = AWAITS | ALWAYS_AWAITS | SCOPED | OUTER | KNOWS_SCOPE | NEEDS_OWNER;
const OF_A_SCOPE = SCOPED | OUTER | KNOWS_SCOPE;

const isAnalysed = (step: Step): boolean => step.size !== UNMEASURED;

/** The traits that a step has by itself. */
export function ownTraits(step: Step): number {
  if (isService(step)) return traitsOfService(step);
  if (step.kind === 'Scope') return KNOWS_SCOPE | NEEDS_OWNER;
  return isDeferred(step) || step.kind === 'Owned' ? NEEDS_OWNER : 0;
}

function traitsOfService(step: ServiceStep): number {
  const mayAwait = isAsync(step) ? AWAITS : 0;
  if (step.lifetime === 'singleton') return mayAwait;
  const awaits = mayAwait !== 0 && mustWait(step) ? AWAITS | ALWAYS_AWAITS : mayAwait;
  if (step.lifetime === 'transient') return awaits;
  if (step.traits & FOLLOWS_INPUTS) return awaits | NEEDS_OWNER;
  return awaits | NEEDS_OWNER | (step.tag !== undefined || step.kind === 'scope-value' ? OUTER : SCOPED);
}

/** The traits of its inputs that a step takes on. */
export function passedBy(step: Step): number {
  if (isService(step)) return step.lifetime === 'singleton' ? AWAITS : ALL;
  if (isLazy(step) || step.kind === 'Promise') return OF_A_SCOPE;
  if (step.kind === 'Owned') return ALL & ~(SCOPED | KNOWS_SCOPE);
  return isDeferred(step) ? 0 : ALL;
}

/** Returns whether anything changed. */
function inherit(step: Draft<Step>): boolean {
  const { traits, depth, inputs } = step;
  const passed = passedBy(step);
  for (let i = 0; i < inputs.length; i++) {
    step.traits |= inputs[i].traits & passed;
    if (inputs[i].depth > step.depth) step.depth = inputs[i].depth;
  }
  return step.traits !== traits || step.depth !== depth;
}

/** In a loop, what a step takes on can come back to its inputs. */
function inheritUntilSettled(steps: readonly Step[]): void {
  const consumers = reversed(steps, allInputs);
  const queue = new Set(steps);
  for (const step of queue) {
    queue.delete(step);
    if (inherit(step)) for (const consumer of consumers(step)) queue.add(consumer);
  }
}

/** Finds the strongly connected components, by Kosaraju's method. `steps` has each after its eager inputs. */
function markLoops(steps: readonly Step[]): void {
  const consumers = reversed(steps, eagerInputs);
  const placed = new Set<Step>();
  for (const start of steps.toReversed()) {
    if (placed.has(start)) continue;
    const members: Draft<Step>[] = [
      ...reach([start], (step) => consumers(step).filter((each) => !placed.has(each))).keys(),
    ];
    const isLoop = members.length > 1 || eagerInputs(start).includes(start);
    for (const member of members) {
      placed.add(member);
      if (isLoop) member.loop = members;
    }
  }
}

/** How many values a step has to build for an input. The one instance of a shared service is there anyway. */
function costOf(input: Step, isInNewScope: boolean): number {
  if (!isService(input) || input.size > MAX_OBJECTS) return input.size || 1;
  return input.lifetime === 'singleton' || (input.lifetime === 'scoped' && !isInNewScope) ? 1 : input.size || 1;
}

/** Works out a step's size, height and `Assisted` parameters from the inputs that are built with it. */
function measure(step: Draft<Step>, inputs: readonly Step[], endsChain: boolean): void {
  let own: AssistedStep[] | undefined;
  let size = 1;
  for (let i = 0; i < inputs.length; i++) {
    const input = inputs[i];
    size += costOf(input, step.kind === 'Owned');
    if (input.kind === 'Assisted') (own ??= []).push(input);
    else if (input.assisted.length > 0 && input === argumentReceiverOf(step)) step.assisted = input.assisted;
    if (!endsChain && input.height >= step.height) step.height = input.height + 1;
  }
  if (step.kind === 'Promise') step.assisted = step.inputs[0].assisted;
  if (own !== undefined && own.length > step.assisted.length) step.assisted = own;
  step.size = size;
}

function finishService(step: Draft<ServiceStep>, planner: Planning): void {
  if (step.traits & FOLLOWS_INPUTS && !(step.traits & OF_A_SCOPE)) step.lifetime = 'singleton';
  if (step.lifetime !== 'transient') step.home = planner.homeOf(step);
  measure(step, step.inputs, step.lifetime === 'singleton');
}

/**
 * Finishes a step whose inputs left nothing to decide, if they are sound and so is the step. Then neither `analyse` nor
 * the checks for errors have to walk over it. With such inputs it can be in no loop, and takes no `Assisted` arguments.
 */
export function finishIfSound(step: Draft<BoundStep>, planner: Planning): void {
  const { inputs } = step;
  const wouldCapture = step.kind !== 'alias' && step.lifetime === 'singleton' ? SCOPED | OUTER : 0;
  for (let i = 0; i < inputs.length; i++) if ((inputs[i].traits & (SOUND | wouldCapture)) !== SOUND) return;
  if (planner.observations.faults.of(step).length > 0) return;

  step.traits |= SOUND | ownTraits(step);
  if (inputs.length > 0) inherit(step);
  if (step.kind === 'alias') measure(step, inputs, false);
  else finishService(step, planner);
}

/** Finishes `roots` and the new steps under them. */
export function analyse(roots: readonly Step[], planner: Planning): void {
  const { steps, cyclic } = survey(roots, isAnalysed);
  for (let i = 0; i < steps.length; i++) {
    const step: Draft<Step> = steps[i];
    step.traits |= ownTraits(step);
    if (step.inputs.length > 0) inherit(step);
  }
  // Behind a Lazy, a loop can put a step before its inputs.
  const ordered = cyclic ? survey(steps, isAnalysed, eagerInputs).steps : steps;
  if (cyclic) {
    inheritUntilSettled(steps);
    markLoops(ordered);
  }
  for (let i = 0; i < ordered.length; i++) {
    const step = ordered[i];
    if (isService(step)) finishService(step, planner);
    else measure(step, eagerInputs(step), false);
  }
}
