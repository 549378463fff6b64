/** The fast path: turns a hot, synchronous plan into closures. What is rare stays with the interpreter. */
import type { Node } from '../graph/node';
import { mayBeDisposable } from '../graph/traits';
import type { ClassProvider } from '../model/binding';
import { adopt } from '../scope/disposal';
import { BUILDING, type ScopeState } from '../scope/state';
import { through } from './failure';
import { assertMade, assignProperties, caller, construct, runHook } from './instances';
import { Run, type Defer } from './interpreter';
import { wireFor } from './wiring';

/** Gives a node's value in a scope. Throws a `Failure`. */
export type Resolver = (scope: ScopeState) => unknown;

/** Closures call each other on the engine's stack, so a deeper plan is interpreted. */
const MAX_HEIGHT = 200;

const resolvers = new WeakMap<Node, Resolver>();

export function interpreted(node: Node, defer: Defer): Resolver {
  return (scope) => {
    const run = new Run(node, scope, caller.args, false, defer);
    run.advance();
    return run.result;
  };
}

export function specialise(node: Node, defer: Defer): Resolver {
  let resolver = resolvers.get(node);
  if (!resolver) resolvers.set(node, (resolver = choose(node, defer)));
  return resolver;
}

function choose(node: Node, defer: Defer): Resolver {
  const { kind, value, cell } = node;
  const slow = interpreted(node, defer);
  if (kind === 'constant' || kind === 'absent') return () => value;
  if (kind === 'Assisted') return () => caller.args[value as number];
  if (node.isDeferred) return (scope) => defer(node, scope);
  if (node.lifetime === 'singleton') {
    const instance = cell!.value;
    if (instance !== undefined && instance !== BUILDING) return () => instance;
    return (scope) => (cell!.value === undefined || cell!.value === BUILDING ? slow(scope) : cell!.value);
  }
  if (kind === 'scope-value' || node.loop) return scoped(node, undefined, slow);
  if (node.height > MAX_HEIGHT || node.isAsync || kind === 'Scope' || kind === 'Owned') return slow;

  const inputs = node.inputs.map((input) => specialise(input, defer));
  if (kind === 'alias') return guarded(node, inputs[0]);
  if (kind === 'Array') return guarded(node, (scope) => inputs.map((input) => input(scope)));
  const create = creator(node, inputs);
  return node.lifetime === 'scoped' ? scoped(node, create, slow) : create;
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

function creator(node: Node, inputs: readonly Resolver[]): Resolver {
  const { cls, members, hooks } = node;
  const { provider, externallyOwned } = node.binding!;
  const isKept = externallyOwned || mayBeDisposable(node);
  const isPlain = !hooks.length && members.every(({ index, rest }) => index !== undefined && !rest);
  if (cls && isPlain && !(provider as ClassProvider).existing) {
    const create = wireFor(cls, inputs.length)<ScopeState>(cls, (error) => through(error, node), ...inputs);
    if (!isKept) return create;
    return (scope) => {
      const instance = create(scope);
      adopt(scope, node, instance);
      return instance;
    };
  }
  return guarded(node, (scope) => {
    const values = inputs.map((input) => input(scope));
    const instance = construct(node, values, caller.args);
    assertMade(node, instance);
    try {
      assignProperties(node, instance, values);
      for (const hook of hooks) runHook(node, hook, instance);
    } finally {
      if (isKept) adopt(scope, node, instance);
    }
    return instance;
  });
}

function scoped(node: Node, create: Resolver | undefined, slow: Resolver): Resolver {
  const { tag, planner } = node;
  const cell = node.cell!;
  return (scope) => {
    if (!scope.isScope || scope.root.planner !== planner || (tag !== undefined && scope.tag !== tag))
      return slow(scope);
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
