/** The fast path: turns a hot, synchronous plan into closures. What is rare stays with the interpreter. */
import type { Node } from '../graph/node';
import type { ClassProvider } from '../model/binding';
import { NONE } from '../model/types';
import { adopt, declaresDisposer } from '../scope/ownership';
import { BUILDING, type ScopeState } from '../scope/state';
import { through } from './failure';
import { assertMade, assignProperties, caller, construct, isParameter, runHook } from './instances';
import { Run, type Defer } from './interpreter';
import { wire, type Resolver } from './wiring';

/** Closures call each other on the engine's stack, so a deeper plan is interpreted. */
const MAX_HEIGHT = 200;

export function interpreted(node: Node, defer: Defer): Resolver {
  return (scope) => {
    const run = new Run(node, scope, caller.args, undefined, defer);
    run.advance();
    return run.result;
  };
}

export function specialise(node: Node, defer: Defer): Resolver {
  return (node.resolver ??= choose(node, defer)) as Resolver;
}

function choose(node: Node, defer: Defer): Resolver {
  const { kind, value, cell } = node;
  const slow = interpreted(node, defer);
  if (kind === 'constant' || kind === 'absent') return () => value;
  if (kind === 'Assisted') return () => caller.args[value as number];
  if (node.isDeferred) return (scope) => defer(node, scope);
  if (node.lifetime === 'singleton') {
    const instance = cell!.value;
    const isFinal = instance !== undefined && instance !== BUILDING && !(cell!.planner.home as ScopeState).root.inUse;
    if (isFinal) return () => instance;
    let known: unknown;
    return (scope) => (known !== undefined ? known : (known = slow(scope)));
  }
  if (kind === 'scope-value' || node.loop) return scoped(node, undefined, slow);
  if (node.height > MAX_HEIGHT || node.isAsync || kind === 'Scope' || kind === 'Owned') return slow;

  const inputs = node.inputs.map((input) => specialise(input, defer));
  if (kind === 'alias') return guarded(node, inputs[0]);
  if (kind === 'Array') return guarded(node, (scope) => valuesOf(inputs, scope));
  const create = creator(node, inputs);
  if (node.lifetime !== 'scoped') return create;
  return cell!.slot < 0 || node.tag !== undefined ? scoped(node, create, slow) : inSlot(node, cell!.slot, create, slow);
}

function guarded(node: Node, resolve: Resolver): Resolver {
  return (scope) => {
    try {
      return resolve(scope);
    } catch (error) {
      throw through(error, node);
    }
  };
}

function valuesOf(inputs: readonly Resolver[], scope: ScopeState): unknown[] {
  const values = new Array<unknown>(inputs.length);
  for (let i = 0; i < inputs.length; i++) values[i] = inputs[i](scope);
  return values;
}

function creator(node: Node, inputs: readonly Resolver[]): Resolver {
  const { cls, members, hooks } = node;
  const { provider, externallyOwned, onDispose } = node.binding!;
  const isPlain = !hooks.length && members.every(isParameter);
  if (cls && isPlain && !externallyOwned && !onDispose && !(provider as ClassProvider).existing) {
    const keep = (scope: ScopeState, instance: unknown, values: readonly unknown[] = NONE): void =>
      adopt(scope, node, instance, values);
    const create = wire({ cls, inputs, keep, keepsAll: declaresDisposer(node), fail: (error) => through(error, node) });
    if (create) return create;
  }
  return (scope) => {
    try {
      const values = valuesOf(inputs, scope);
      const instance = construct(node, values, caller.args);
      assertMade(node, instance);
      try {
        if (!isPlain) assignProperties(node, instance, values);
        for (const hook of hooks) runHook(node, hook, instance);
      } finally {
        adopt(scope, node, instance, values);
      }
      return instance;
    } catch (error) {
      throw through(error, node);
    }
  };
}

/** Any scoped service or value. What it cannot tell at once, such as which outer scope has a tag, is left to `slow`. */
function scoped(node: Node, create: Resolver | undefined, slow: Resolver): Resolver {
  const { tag, planner } = node;
  const cell = node.cell!;
  return (scope) => {
    if (scope.plannedBy !== planner || (tag !== undefined && scope.tag !== tag)) return slow(scope);
    let instance = scope.read(cell);
    if (instance !== undefined) return instance === BUILDING ? slow(scope) : instance;
    if (create === undefined) return slow(scope);
    scope.write(cell, BUILDING);
    try {
      return (instance = create(scope));
    } finally {
      scope.write(cell, instance);
    }
  };
}

/** The usual case of `scoped`, in few enough steps for the engine to inline it. That saves a quarter of a scope's cost. */
function inSlot({ planner }: Node, slot: number, create: Resolver, slow: Resolver): Resolver {
  return (scope) => {
    const { slots } = scope;
    const known = slots[slot];
    // `BUILDING` is a symbol. Comparing a value of unknown type with it would take a call.
    if (scope.plannedBy !== planner || typeof known === 'symbol') return slow(scope);
    if (known !== undefined) return known;
    slots[slot] = BUILDING;
    try {
      const instance = (slots[slot] = create(scope));
      scope.index?.add(instance);
      return instance;
    } catch (error) {
      slots[slot] = undefined;
      throw error;
    }
  };
}
