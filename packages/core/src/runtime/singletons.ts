/**
 * The start of most apps builds thousands of singletons that are no more than a `new` expression, once each. That code is
 * never warm, so each call in it counts: the interpreter makes about 40 for a class, and this makes 10.
 */
import { ownValue } from '../model/marks';
import type { AliasStep, ServiceStep, Step } from '../model/plan';
import { AWAITS } from '../model/traits';
import { own } from './disposal';
import { through } from './failure';
import { isPlainClass } from './instances';
import { adopt } from './ownership';
import { BUILDING, type ScopeState } from './state';

/** `buildPlain` recurses on the engine's stack, so from this depth on the interpreter takes over. */
export const MAX_RECURSION = 100;

/** Builds any other input, at a depth. Throws a `Failure`. */
export type BuildOther = (step: Step, root: ScopeState, depth: number) => unknown;

export function isPlainSingleton(step: Step, root: ScopeState): step is ServiceStep {
  if (!isPlainClass(step) || step.lifetime !== 'singleton') return false;
  return step.home!.plan === root.runtime.plan && (step.traits & AWAITS) === 0;
}

function valueOf(input: Step, root: ScopeState, depth: number, buildOther: BuildOther): unknown {
  if (input.kind === 'alias') return valueOfAlias(input, root, depth, buildOther);
  const isOwn = input.kind === 'class' && input.lifetime === 'singleton' && input.home!.plan === root.runtime.plan;
  const known = isOwn && !root.closed ? root.slots[input.home!.slot] : BUILDING;
  if (known !== undefined && known !== BUILDING) return known;
  if (known === BUILDING || depth > MAX_RECURSION || !isPlainSingleton(input, root))
    return buildOther(input, root, depth);
  try {
    return buildPlain(input, root, depth, buildOther);
  } catch (error) {
    throw through(error, input);
  }
}

function valueOfAlias(alias: AliasStep, root: ScopeState, depth: number, buildOther: BuildOther): unknown {
  if (depth > MAX_RECURSION) return buildOther(alias, root, depth);
  try {
    return valueOf(alias.inner, root, depth + 1, buildOther);
  } catch (error) {
    throw through(error, alias);
  }
}

/** The singleton must be plain and not yet begun, and `root` must have a slot for each of its container's. */
export function buildPlain(service: ServiceStep, root: ScopeState, depth: number, buildOther: BuildOther): unknown {
  const { slots } = root;
  const { inputs } = service;
  const { plan, slot } = service.home!;
  const values = new Array<unknown>(inputs.length);
  let instance: unknown;
  slots[slot] = BUILDING;
  try {
    for (let i = 0; i < inputs.length; i++) values[i] = valueOf(inputs[i], root, depth + 1, buildOther);
    instance = Reflect.construct(service.cls!, values);
    root.extras?.index?.add(instance);
    // No two classes have the same shape, so looking for a disposer takes microseconds. That can wait for the end,
    // unless a parent may own the instance already.
    const isOrdinary = Object.getPrototypeOf(instance) === ownValue(service.cls!, 'prototype');
    if (isOrdinary && plan.depth === 0) own(root, service, instance, undefined);
    else adopt(root, service, instance, values);
    return instance;
  } finally {
    slots[slot] = instance;
  }
}
