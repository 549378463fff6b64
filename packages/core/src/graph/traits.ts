/** Works out what each node passes on to its consumers, and what the checks and resolvers need to know of it. */
import { MAX_OBJECTS } from '../diagnostics/limits';
import { NONE } from '../model/types';
import { dataOf } from '../read/classes';
import type { Node } from './node';
import { allInputs, eagerInputs, reach, reversed, survey } from './walk';

/** Building it may await something. */
export const AWAITS = 1;
/** It does so even once every singleton is built. */
export const ALWAYS_AWAITS = 2;
/** It is or holds a service of the scope that it is built in. */
export const SCOPED = 4;
/** It is or holds a service or value of a scope further out, which `Owned` does not supply. */
export const OUTER = 8;
/** It is or holds a `Scope`. */
export const KNOWS_SCOPE = 16;
/** It matters which scope builds it. */
export const NEEDS_OWNER = 32;

export const DISPOSERS = [Symbol.asyncDispose, Symbol.dispose, 'dispose'].filter(Boolean);

/** Whether its instances are known to need disposing. Of a factory and of an uncompiled class, only an instance can tell. */
export function isDisposable({ binding, cls }: Node): boolean {
  if (binding!.externallyOwned) return false;
  return !!(binding!.onDispose ?? (cls && (dataOf(cls)?.disposable || DISPOSERS.some((key) => key in cls.prototype))));
}

export function mayBeDisposable(node: Node): boolean {
  return !node.binding!.externallyOwned && (!node.cls || !dataOf(node.cls) || isDisposable(node));
}

export function ownTraits(node: Node): number {
  if (!node.binding) {
    if (node.kind === 'Scope') return KNOWS_SCOPE | NEEDS_OWNER;
    return node.isDeferred || node.kind === 'Owned' ? NEEDS_OWNER : 0;
  }
  if (node.lifetime === 'singleton') return node.isAsync ? AWAITS : 0;
  const awaits = node.mustWait ? AWAITS | ALWAYS_AWAITS : node.isAsync ? AWAITS : 0;
  if (node.lifetime === 'transient') return awaits | (mayBeDisposable(node) ? NEEDS_OWNER : 0);
  if (node.kind === 'alias') return 0;
  const home = node.longestSafeLifetime ? 0 : node.tag !== undefined || node.kind === 'scope-value' ? OUTER : SCOPED;
  return awaits | home | NEEDS_OWNER;
}

/** The traits of its inputs that a node takes on. */
export function passedBy(node: Node): number {
  if (node.binding) return node.lifetime === 'singleton' ? AWAITS : ~0;
  if (node.isLazy || node.kind === 'Promise') return SCOPED | OUTER | KNOWS_SCOPE;
  return node.kind === 'Owned' ? ~(SCOPED | KNOWS_SCOPE) : node.isDeferred ? 0 : ~0;
}

/** Returns whether anything changed. */
function inherit(node: Node): boolean {
  const { traits, depth } = node;
  const passed = passedBy(node);
  for (const input of node.inputs) {
    node.traits |= input.traits & passed;
    if (input.depth > node.depth) node.depth = input.depth;
  }
  return node.traits !== traits || node.depth !== depth;
}

/** The input that gets the arguments which a node was called with. */
export function forwardsTo(node: Node): Node | undefined {
  return node.kind === 'Owned' || node.kind === 'Promise' ? node.inputs[0] : node.inner;
}

function measure(node: Node): void {
  let own: Node[] | undefined;
  for (const input of eagerInputs(node)) {
    const isBuiltOnce = input.lifetime === 'singleton' || (input.lifetime === 'scoped' && node.kind !== 'Owned');
    node.size += isBuiltOnce && input.size <= MAX_OBJECTS ? 1 : input.size;
    if (input.kind === 'Assisted') (own ??= []).push(input);
    if (node.lifetime !== 'singleton' && input.height >= node.height) node.height = input.height + 1;
  }
  const next = forwardsTo(node);
  const forwarded = next && node.inputs.includes(next) ? next.assisted : NONE;
  node.assisted = own && own.length > forwarded.length ? own : forwarded;
}

/** Finds the strongly connected components, by Kosaraju's method. */
function markLoops(nodes: readonly Node[]): void {
  const order = survey(nodes, (node) => node.analysed, eagerInputs).nodes;
  const consumers = reversed(order, eagerInputs);
  const placed = new Set<Node>();
  for (const start of order.toReversed()) {
    if (placed.has(start)) continue;
    const members = [...reach([start], (node) => consumers(node).filter((each) => !placed.has(each))).keys()];
    const isLoop = members.length > 1 || eagerInputs(start).includes(start);
    for (const member of members) {
      placed.add(member);
      if (isLoop) member.loop = members;
    }
  }
}

export function analyse(root: Node): void {
  if (root.analysed) return;
  const { nodes, cyclic } = survey([root], (node) => node.analysed);
  for (const node of nodes) {
    node.traits = ownTraits(node);
    inherit(node);
  }
  if (cyclic) {
    const consumers = reversed(nodes, allInputs);
    const queue = new Set(nodes);
    for (const node of queue) {
      queue.delete(node);
      if (inherit(node)) for (const consumer of consumers(node)) queue.add(consumer);
    }
    markLoops(nodes);
  }
  // Behind a Lazy, a loop can put a node before its inputs.
  const ordered = cyclic ? survey(nodes, (node) => node.analysed, eagerInputs).nodes : nodes;
  for (const node of ordered) {
    if (node.longestSafeLifetime && !(node.traits & (SCOPED | OUTER | KNOWS_SCOPE))) node.lifetime = 'singleton';
    if (node.lifetime === 'scoped' || node.longestSafeLifetime) node.cell = node.planner.at(node.depth).cellFor(node);
    else if (node.lifetime === 'singleton') node.cell = { planner: node.planner, slot: -1, value: undefined };
    measure(node);
    node.analysed = true;
  }
}
