import { aside } from '../diagnostics/format';
import type { Graph } from '../graph/graph';
import type { Node } from '../graph/node';
import { waysToServices } from '../graph/walk';
import type { Class } from '../model/binding';
import { identityOf, nameOf } from '../model/types';
import { dataOf } from '../read/classes';
import type { Finding } from './finding';

/** Whether a service is asked for by its class. */
function isByClass({ key, core: { cls } }: Node): boolean {
  return cls !== undefined && (identityOf(key) === cls || key.id === dataOf(cls)?.id);
}

function layersOf(node: Node | undefined): Node[] {
  const layers: Node[] = [];
  for (; node; node = node.inner) layers.push(node);
  return layers;
}

/** What someone who takes the class misses. */
function bypassed(proper: Node, taken: Node): string | undefined {
  const has = layersOf(taken).map(({ binding }) => binding);
  const decorator = layersOf(proper).find(({ binding }) => binding?.role === 'decorator' && !has.includes(binding));
  if (decorator) return `the decorator ${decorator.name}`;
  const { lifetime } = proper.core;
  return lifetime === taken.core.lifetime ? undefined : `the ${lifetime} lifetime`;
}

export function* shortCircuits({ roots, nodes }: Graph): Iterable<Finding> {
  const interfaces = new Map<Class, Node[]>();
  for (const root of roots) {
    const { cls } = root.core;
    const { role, name, conditions } =
      layersOf(root).find(({ binding }) => binding?.role !== 'decorator')?.binding ?? {};
    if (!cls || role !== 'service' || name !== undefined || conditions!.length || isByClass(root)) continue;
    if (!interfaces.get(cls)?.push(root)) interfaces.set(cls, [root]);
  }
  if (!interfaces.size) return;

  for (const node of nodes) {
    if (!node.lifetime) continue;
    for (const way of node.inputs.flatMap((input) => waysToServices(input))) {
      const taken = way.at(-1)!;
      const { cls, binding } = taken.core;
      if (taken === node.inner || !interfaces.has(cls!) || !isByClass(taken) || binding!.name !== undefined) continue;
      for (const proper of interfaces.get(cls!)!) {
        const missed = proper.core.name === taken.core.name && bypassed(proper, taken);
        if (!missed) continue;
        const key = nameOf(proper.key);
        yield {
          fault: {
            code: 'short-circuit',
            message: `${node.name} takes the class ${taken.core.name}, and so bypasses ${missed} of ${key}.`,
            hints: [`${taken.core.name} is what provides ${key}${aside(proper.core.binding!.location)}.`],
            fix: `ask for ${key}; or, if that is meant, add .suppress('short-circuit', reason) to ${node.name}.`,
            location: node.location,
            subjects: [node.binding, binding],
          },
          way: () => [node, ...way],
        };
      }
    }
  }
}
