/** Which scope keeps a shared instance. */
import type { Fault } from '../diagnostics/fault';
import type { Node } from '../graph/node';
import type { Planner } from '../graph/planner';
import { nameOf, quote, wrap } from '../model/types';
import { spansAwaits } from '../scope/ambient';
import { EVERY_TAG, type ScopeState } from '../scope/state';
import { Failure } from './failure';

export function homeOf(node: Node, scope: ScopeState): ScopeState {
  if (node.lifetime === 'singleton') return node.cell!.planner.home as ScopeState;
  const { tag } = node;
  let home = scope;
  if (tag !== undefined) while (home.isScope && home.tag !== tag && home.tag !== EVERY_TAG) home = home.parent!;
  if (!home.isScope) throw new Failure(noScope(node, scope));
  const { planner } = home.root;
  if (planner !== node.planner && isChangedIn(planner, node)) throw new Failure(mismatch(node));
  return home;
}

/** A scope that inherits a value keeps it, so that nobody can set another one there after it was read. */
export function readScopeValue(node: Node, scope: ScopeState): unknown {
  const home = homeOf(node, scope);
  const cell = node.cell!;
  for (let at = home; at.isScope; at = at.parent!) {
    const value = at.read(cell);
    if (value === undefined) continue;
    for (let heir = home; heir !== at; heir = heir.parent!) heir.write(cell, value);
    return value;
  }
  throw new Failure({
    code: 'missing-scope-value',
    message: `this scope has no value for ${node.name}.`,
    fix: node.key.scopeValue
      ? `resolve it in a scope that supplies one, such as that of a request. In a test, call scope.set<${node.name}>(value).`
      : `call scope.set<${node.name}>(value) on this scope or an outer one, before the resolve.`,
  });
}

const changes = new WeakMap<Planner, Map<Node, boolean>>();

/** Whether a child container plans a parent's service differently. */
function isChangedIn(child: Planner, node: Node): boolean {
  const { depth } = node.planner.catalog;
  if (child.catalog.depth <= depth) return false;
  if (!changes.has(child)) changes.set(child, new Map());
  const known = changes.get(child)!;
  if (!known.has(node)) {
    const { binding, key } = node.core;
    const type = binding!.name === undefined ? key : wrap('Named', key, binding!.name);
    const again = binding!.role === 'service' ? child.request(type, node.site) : child.root(binding!);
    known.set(node, again.depth > depth);
  }
  return known.get(node)!;
}

function noScope({ name, tag, kind }: Node, scope: ScopeState): Fault {
  const option = tag === undefined ? '' : `{ tag: ${quote(tag)} }`;
  const lost = spansAwaits()
    ? 'A callback from a pool or an event emitter can lose the ambient scope: wrap it in scope.bind().'
    : 'This platform has no AsyncLocalStorage, so the ambient scope ends at the first await: pass the scope along. ' +
      "On Cloudflare Workers, turn on nodejs_compat; or import it from 'node:async_hooks' and call Object.assign(globalThis, { AsyncLocalStorage }).";
  const what = kind === 'scope-value' ? 'a scope value' : 'scoped';
  return {
    code: 'no-active-scope',
    message: `${name} is ${what}, and no scope${tag === undefined ? '' : ` tagged ${quote(tag)}`} is active.`,
    hints: scope.isScope ? [] : [lost],
    fix: `resolve it from container.createScope(${option}), or inside container.runInScope(${option && `${option}, `}scope => …).`,
  };
}

function mismatch({ key }: Node): Fault {
  const name = nameOf(key);
  return {
    code: 'scope-mismatch',
    message: `a parent container asked for ${name} in the scope of a child, which builds it differently.`,
    hints: [`A parent never sees a child's bindings, and a scope cannot have two of ${name}.`],
    fix: "resolve from the scope or from the child. If a parent's singleton asked, register that in the child too.",
  };
}
