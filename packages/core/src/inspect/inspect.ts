import { faultId } from '../checks/fault-id';
import { allFaultsIn } from '../checks/report';
import { compact, plainLocation } from '../diagnostics/fault';
import { toDiagnostics } from '../explain/diagnostics';
import { locationOf, nameOfStep } from '../explain/names';
import type { Binding } from '../model/binding';
import type { BoundStep, MissingStep, Step } from '../model/plan';
import { isAsync, isBound, isDeferred, isService, isShown } from '../model/steps';
import { nameOf } from '../model/types';
import { waysToServices } from '../model/walk';
import type { WholeGraph } from '../plan/graph';
import { bindingName } from '../read/definition';
import type { GraphData, GraphEdge, GraphNode } from './graph-data';

type Registered = Pick<GraphNode, 'role' | 'named' | 'conditional' | 'module' | 'registeredAt'>;

function describeBinding({ role, name, conditions, module, location }: Binding): Registered {
  return {
    role: role === 'element' || role === 'decorator' ? role : 'service',
    named: name === undefined ? undefined : String(name),
    conditional: conditions.length > 0 || undefined,
    module: module?.name,
    registeredAt: plainLocation(location),
  };
}

function describeStep(step: BoundStep | MissingStep, id: number): GraphNode {
  const service = isService(step) ? step : undefined;
  const { role, named, conditional, module, registeredAt }: Registered = isBound(step)
    ? describeBinding(step.binding)
    : { role: 'service' };
  return compact({
    id,
    name: nameOfStep(step),
    key: nameOf(step.key),
    kind: step.kind === 'incomplete' ? 'missing' : step.kind,
    role,
    lifetime: service?.lifetime,
    tag: service?.tag,
    named,
    async: isAsync(step) || undefined,
    conditional,
    module,
    location: plainLocation(locationOf(step)),
    registeredAt,
  });
}

/** A found class or method that lost. Its dependencies are not planned, so it has no edges. */
function describeUnused({ planner }: WholeGraph, binding: Binding, id: number): GraphNode {
  return compact({
    id,
    name: bindingName(binding),
    key: nameOf(binding.key),
    kind: binding.cls ? 'class' : 'factory',
    lifetime: planner.catalog.lifetimeOf(binding),
    tag: binding.tag,
    ...describeBinding(binding),
    location: plainLocation(binding.location),
    unused: true,
  });
}

function kindOfEdge(from: BoundStep, position: number, to: Step): GraphEdge['kind'] {
  if (from.kind === 'alias') return 'alias';
  if (to === from.inner) return 'decorates';
  return from.members[position].index === undefined ? 'property' : 'parameter';
}

function describeEdges(step: BoundStep, ids: ReadonlyMap<Step, number>): GraphEdge[] {
  return step.inputs.flatMap((input, i) =>
    waysToServices(input).map((way) => {
      const [service, markers] = [way.at(-1)!, way.slice(0, -1)];
      return compact<GraphEdge>({
        from: ids.get(step)!,
        to: ids.get(service)!,
        kind: kindOfEdge(step, i, service),
        member: isService(step) ? step.members[i].name : undefined,
        via: markers.map(({ kind }) => kind),
        lazy: markers.some(isDeferred),
      });
    }),
  );
}

export function inspect(graph: WholeGraph): GraphData {
  const { faults } = graph.planner.observations;
  const ids = new Map<Step, number>();
  // Each consumer has a missing step of its own, and they are drawn as one.
  const distinct = new Map<Step | string, number>();
  const nodes: GraphNode[] = [];
  for (const step of graph.steps.filter(isShown)) {
    const identity = isBound(step) ? step : faultId(faults.of(step)[0]);
    if (!distinct.has(identity)) distinct.set(identity, nodes.push(describeStep(step, nodes.length)) - 1);
    ids.set(step, distinct.get(identity)!);
  }
  for (const binding of graph.unused) nodes.push(describeUnused(graph, binding, nodes.length));
  const edges = graph.steps.filter(isBound).flatMap((step) => describeEdges(step, ids));
  return { version: 1, nodes, edges, diagnostics: toDiagnostics(allFaultsIn(graph), (step) => ids.get(step)) };
}
