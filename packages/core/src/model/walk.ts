/** Walks over a plan. None of them recurses from service to service, so depth is no limit. */
import type { Step } from './plan';
import { isDeferred, isLazy, isShown } from './steps';
import { NONE } from './types';

export type Edges = (step: Step) => readonly Step[];

export const allInputs: Edges = (step) => step.inputs;

/** What is built together with a step. */
export const eagerInputs: Edges = (step) => (isDeferred(step) ? NONE : step.inputs);

/** What a step keeps for as long as it lives. */
export const heldInputs: Edges = (step) => (isLazy(step) || step.kind === 'Promise' ? step.inputs : eagerInputs(step));

export interface Survey {
  /** Each after its inputs, as far as loops allow. */
  readonly steps: readonly Step[];
  readonly cyclic: boolean;
}

/** The steps under `roots`, leaving out each that `skip` accepts, and what only that leads to. */
export function survey(roots: readonly Step[], skip?: (step: Step) => boolean, edges: Edges = allInputs): Survey {
  const steps: Step[] = [];
  /** Whether the walk has left a step that it entered. */
  const left = new Map<Step, boolean>();
  /** The steps still to enter. A step stays on it while its inputs are walked, with `undefined` above it. */
  const stack: (Step | undefined)[] = roots.toReversed();
  let cyclic = false;
  while (stack.length > 0) {
    const step = stack.pop();
    if (step === undefined) {
      const finished = stack.pop()!;
      left.set(finished, true);
      steps.push(finished);
      continue;
    }
    const state = left.get(step);
    if (state === false) cyclic = true;
    if (state !== undefined || (skip !== undefined && skip(step))) continue;
    left.set(step, false);
    stack.push(step, undefined);
    const inputs = edges(step);
    for (let i = inputs.length - 1; i >= 0; i--) stack.push(inputs[i]);
  }
  return { steps, cyclic };
}

/** Maps each step that was reached to the one before it on a shortest way there. */
export type Trail = Map<Step, Step | undefined>;

export function reach(starts: Iterable<Step>, edges: Edges, trail: Trail = new Map()): Trail {
  const queue = [...starts].filter((step) => !trail.has(step));
  for (const step of queue) trail.set(step, undefined);
  for (const step of queue) {
    for (const next of edges(step)) {
      if (trail.has(next)) continue;
      trail.set(next, step);
      queue.push(next);
    }
  }
  return trail;
}

/** The way to a step, or its last `limit` steps. */
export function wayTo(step: Step, trail: Trail, limit = Infinity): Step[] {
  const way: Step[] = [];
  for (let at: Step | undefined = step; at && way.length < limit; at = trail.get(at)) way.push(at);
  return way.reverse();
}

/** The edges among `steps`, turned round. */
export function reversed(steps: readonly Step[], edges: Edges): Edges {
  const consumers = new Map<Step, Step[]>(steps.map((step) => [step, []]));
  for (const step of steps) for (const input of edges(step)) consumers.get(input)?.push(step);
  return (step) => consumers.get(step) ?? NONE;
}

/** The ways from one input of a service, through its markers, to the services behind them. */
export function waysToServices(input: Step, edges: Edges = allInputs): Step[][] {
  if (isShown(input)) return [[input]];
  return edges(input).flatMap((next) => waysToServices(next, edges).map((way) => [input, ...way]));
}
