/** Works out what each new step takes on from its inputs, and so finishes it. */
import type { Draft } from '../model/binding';
import { MAX_OBJECTS } from '../model/limits';
import type { AssistedStep, Home, ServiceStep, Step } from '../model/plan';
import { forwardsTo, isAsync, isBound, isDeferred, isLazy, isService, mustWait } from '../model/steps';
import { ALWAYS_AWAITS, AWAITS, FOLLOWS_INPUTS, KNOWS_SCOPE, NEEDS_OWNER, OUTER, SCOPED } from '../model/traits';
import { NONE } from '../model/types';
import { allInputs, eagerInputs, reach, reversed, survey } from '../model/walk';
import { UNMEASURED } from './new-steps';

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
  if (isBound(step)) return isService(step) && step.lifetime === 'singleton' ? AWAITS : ALL;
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

/** Whether `step` gets the one instance of `input` that is there anyway, and so does not pay for building it. */
function isBuiltOnce(input: Step, step: Step): boolean {
  if (!isService(input) || input.size > MAX_OBJECTS) return false;
  return input.lifetime === 'singleton' || (input.lifetime === 'scoped' && step.kind !== 'Owned');
}

function measure(step: Draft<Step>): void {
  const inputs = eagerInputs(step);
  const endsChain = isService(step) && step.lifetime === 'singleton';
  let own: AssistedStep[] | undefined;
  let size = 1;
  for (let i = 0; i < inputs.length; i++) {
    const input = inputs[i];
    size += isBuiltOnce(input, step) ? 1 : Math.max(input.size, 1);
    if (input.kind === 'Assisted') (own ??= []).push(input);
    if (!endsChain && input.height >= step.height) step.height = input.height + 1;
  }
  const next = forwardsTo(step);
  const forwarded = next !== undefined && step.inputs.includes(next) ? next.assisted : NONE;
  step.assisted = own !== undefined && own.length > forwarded.length ? own : forwarded;
  step.size = size;
}

function settleLifetime(step: Draft<ServiceStep>, homeOf: (step: ServiceStep) => Home): void {
  if (step.traits & FOLLOWS_INPUTS && !(step.traits & OF_A_SCOPE)) step.lifetime = 'singleton';
  if (step.lifetime !== 'transient') step.home = homeOf(step);
}

/** Finishes `root` and the new steps under it. `homeOf` gives a shared service its place. */
export function analyse(root: Step, homeOf: (step: ServiceStep) => Home): void {
  if (isAnalysed(root)) return;
  const { steps, cyclic } = survey([root], isAnalysed);
  for (let i = 0; i < steps.length; i++) {
    const step: Draft<Step> = steps[i];
    step.traits |= ownTraits(step);
    inherit(step);
  }
  // Behind a Lazy, a loop can put a step before its inputs.
  const ordered = cyclic ? survey(steps, isAnalysed, eagerInputs).steps : steps;
  if (cyclic) {
    inheritUntilSettled(steps);
    markLoops(ordered);
  }
  for (let i = 0; i < ordered.length; i++) {
    const step = ordered[i];
    if (isService(step)) settleLifetime(step, homeOf);
    measure(step);
  }
}
