import type { PathStep } from '../diagnostics/diagnostic';
import { compact, plainLocation } from '../diagnostics/fault';
import { describeMember } from '../model/definition';
import { nameOf } from '../model/types';
import type { Node } from './node';

function noteOn(node: Node, withLifetime: boolean): string | undefined {
  if (!node.binding)
    return node.faults[0]?.code !== 'missing-binding'
      ? undefined
      : node.value === 'hidden'
        ? 'not visible'
        : 'not registered';
  const key = nameOf(node.key);
  const role = node.kind === 'alias' ? 'alias' : node.inner ? `decorates ${key}` : key !== node.name && `as ${key}`;
  return [role, withLifetime && node.lifetime].filter(Boolean).join(', ') || undefined;
}

/** A way through the graph as a diagnostic shows it: its services, each with the member that leads on. */
export function pathOf(
  way: readonly Node[],
  withLifetimes = false,
  idOf?: (node: Node) => number | undefined,
): PathStep[] {
  return way.flatMap((node, i) => {
    if (!node.isService) return [];
    const member = node.members[node.inputs.indexOf(way[i + 1])];
    return compact({
      name: node.name,
      member: member && describeMember(member),
      note: noteOn(node, withLifetimes),
      location: plainLocation(node.location),
      node: idOf?.(node),
    });
  });
}
