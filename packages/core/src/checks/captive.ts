import type { Fault } from '../diagnostics/fault';
import type { Graph } from '../graph/graph';
import type { Node } from '../graph/node';
import { OUTER, SCOPED, ownTraits, passedBy } from '../graph/traits';
import { heldInputs, reach, reversed, survey, wayTo, waysToServices, type Edges } from '../graph/walk';
import { nameOf } from '../model/types';
import type { Finding } from './finding';

interface Source {
  readonly held: Node;
  readonly steps: number;
}

function captive(singleton: Node, held: Node): Fault {
  const what = held.kind === 'scope-value' ? 'a scope value' : 'scoped';
  const how = singleton.binding!.module ? ', with scope: Scope.REQUEST' : '';
  return {
    code: 'captive-dependency',
    message: `${singleton.name} is a singleton, but holds ${held.name}, which is ${what}.`,
    hints: [`It would keep the first scope's ${held.name}, and use it in every later scope.`],
    fix: `make ${singleton.name} scoped${how}; or take a Factory<${nameOf(held.key)}> and call it at each use, which resolves in the scope of that call.`,
    location: singleton.location,
  };
}

export function* captiveDependencies({ nodes }: Graph): Iterable<Finding> {
  /** For each input of each singleton, the first scoped service on the way down. What lies under that is no fault. */
  const nearest = new Map<Node, Map<Node, Source & { way(): Node[] }>>();
  for (const trait of [SCOPED, OUTER]) {
    const carries = (node: Node): boolean => (node.traits & trait) !== 0;
    const singletons = nodes.filter((node) => node.lifetime === 'singleton' && node.inputs.some(carries));
    const carriers: Edges = (node) => (passedBy(node) & trait ? node.inputs.filter(carries) : []);
    const under = survey(
      singletons.flatMap((node) => node.inputs.filter(carries)),
      undefined,
      carriers,
    ).nodes;

    // One search upwards from the scoped services gives every singleton its nearest one.
    const trail = reach(
      under.filter((node) => ownTraits(node) & trait),
      reversed(under, carriers),
    );
    const sources = new Map<Node, Source>();
    for (const [node, below] of trail) {
      const source = below && sources.get(below)!;
      sources.set(node, source ? { held: source.held, steps: source.steps + 1 } : { held: node, steps: 0 });
    }
    for (const singleton of singletons) {
      const found = nearest.get(singleton) ?? nearest.set(singleton, new Map()).get(singleton)!;
      for (const input of singleton.inputs.filter(carries)) {
        const source = sources.get(input)!;
        const way = (): Node[] => [singleton, ...wayTo(input, trail).reverse()];
        if (source.steps < (found.get(input)?.steps ?? Infinity)) found.set(input, { ...source, way });
      }
    }
  }
  for (const [singleton, found] of nearest) {
    for (const { held, way } of found.values()) yield { fault: captive(singleton, held), way };
  }
}

export function* captiveTransients({ nodes }: Graph): Iterable<Finding> {
  for (const node of nodes) {
    if (node.lifetime !== 'singleton') continue;
    for (const way of node.inputs.flatMap((input) => waysToServices(input, heldInputs))) {
      const last = way.at(-1)!;
      const held = last.lifetime ? last : last.core;
      if (held.lifetime !== 'transient' || way.some(({ kind }) => kind === 'Owned')) continue;
      yield {
        fault: {
          code: 'captive-transient',
          message: `${node.name} is a singleton, and keeps one ${held.name}, which is transient.`,
          fix: `nothing, if that is meant. Otherwise take a Factory<${nameOf(last.key)}>, or make it a singleton too.`,
          location: node.location,
          subjects: [node.binding, held.binding],
        },
        way: () => [node, ...way],
      };
    }
  }
}
