import type { Graph } from '../graph/graph';
import type { Node } from '../graph/node';
import { OUTER, SCOPED, isDisposable } from '../graph/traits';
import { heldInputs, reach } from '../graph/walk';
import { nameOf } from '../model/types';
import type { Finding } from './finding';

/** A disposable transient that nothing in the graph gives an owner. */
export function* disposableTransients({ nodes }: Graph): Iterable<Finding> {
  const disposables = nodes.filter((node) => node.lifetime === 'transient' && isDisposable(node));
  if (!disposables.length) return;
  const isSingleton = (node: Node): boolean => node.lifetime === 'singleton';
  const needScope = nodes.filter((node) => node.kind === 'Owned' || node.traits & (SCOPED | OUTER));
  const inScope = reach(needScope, (node) => (isSingleton(node) ? [] : node.inputs));
  const inSingleton = reach(nodes.filter(isSingleton), heldInputs);
  const owned = new Set([...inScope.keys(), ...inSingleton.keys()].map(({ binding }) => binding));
  for (const node of disposables) {
    if (owned.has(node.binding)) continue;
    yield {
      fault: {
        code: 'disposable-transient',
        message: `${node.name} is transient and needs disposing, but no scoped service or singleton owns it.`,
        hints: ['Taken from the container outside a scope, it belongs to the caller, and Tenon never disposes it.'],
        fix: `make it .scoped(); or take an Owned<${nameOf(node.key)}>; or, if callers dispose it, mark it .externallyOwned().`,
        location: node.binding!.location,
        subjects: [node.binding],
      },
      at: node,
    };
  }
}
