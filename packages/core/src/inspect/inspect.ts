import { diagnose, faultId } from '../checks/report';
import { compact, plainLocation } from '../diagnostics/fault';
import type { Graph } from '../graph/graph';
import type { Node, ServiceKind } from '../graph/node';
import { waysToServices } from '../graph/walk';
import { nameOf } from '../model/types';
import type { GraphData, GraphEdge, GraphNode } from './graph-data';

function describeNode(node: Node, id: number): GraphNode {
  const { binding, lifetime, tag } = node;
  return compact({
    id,
    name: node.name,
    key: nameOf(node.key),
    kind: node.kind as ServiceKind,
    role: binding?.role === 'element' || binding?.role === 'decorator' ? binding.role : 'service',
    lifetime,
    tag,
    named: binding?.name === undefined ? undefined : String(binding.name),
    async: node.isAsync || undefined,
    conditional: binding?.conditions.length ? true : undefined,
    module: binding?.module?.name,
    location: plainLocation(node.location),
    registeredAt: plainLocation(binding?.location),
  });
}

function describeEdges(node: Node, ids: ReadonlyMap<Node, number>): GraphEdge[] {
  return node.inputs.flatMap((input, i) =>
    waysToServices(input).map((way) => {
      const [service, markers, member] = [way.at(-1)!, way.slice(0, -1), node.members[i]];
      const ownKind = member?.index === undefined ? 'property' : 'parameter';
      return compact<GraphEdge>({
        from: ids.get(node)!,
        to: ids.get(service)!,
        kind: node.kind === 'alias' ? 'alias' : service === node.inner ? 'decorates' : ownKind,
        member: member?.name,
        via: markers.map(({ kind }) => kind),
        lazy: markers.some(({ isDeferred }) => isDeferred),
      });
    }),
  );
}

export function inspect(graph: Graph): GraphData {
  const ids = new Map<Node, number>();
  // Each consumer has a missing node of its own, and they are drawn as one.
  const distinct = new Map<Node | string, number>();
  const nodes: GraphNode[] = [];
  const services = graph.nodes.filter((node) => node.isService);
  for (const node of services) {
    const identity = node.binding ? node : faultId({ fault: node.faults[0], at: node });
    if (!distinct.has(identity)) distinct.set(identity, nodes.push(describeNode(node, nodes.length)) - 1);
    ids.set(node, distinct.get(identity)!);
  }
  const edges = services.flatMap((node) => describeEdges(node, ids));
  return { version: 1, nodes, edges, diagnostics: diagnose(graph, (node) => ids.get(node)) };
}
