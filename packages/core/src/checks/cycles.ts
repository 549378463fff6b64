import type { Graph } from '../graph/graph';
import type { Node } from '../graph/node';
import { eagerInputs, reach, wayTo } from '../graph/walk';
import { nameOf } from '../model/types';
import { className } from '../read/classes';
import type { Finding } from './finding';

const inLoop = (node: Node): Node[] => eagerInputs(node).filter((input) => input.loop === node.loop);

function throughParameter(node: Node): Node | undefined {
  return node.inputs.find((input, i) => input.loop === node.loop && node.members[i]?.index !== undefined);
}

/** Why a member of a loop of properties cannot be built first and filled in later. */
function obstacle(node: Node, first: Node): string | undefined {
  if (node.kind === 'alias' || node.kind === 'Array') return undefined;
  if (node.kind !== 'class') return `it passes through ${node.name}`;
  if (node.inner) return `${node.name} is a decorator`;
  if (node.isAsync) return `${node.name} is asynchronous`;
  if (!node.isShared) return `${node.name} is transient`;
  const alike = node.lifetime === first.lifetime && node.tag === first.tag;
  return alike ? undefined : `${node.name} and ${first.name} have different lifetimes`;
}

/** The shortest way round from a node, by way of one of `next`. */
function wayRound(start: Node, next: readonly Node[]): Node[] {
  return [start, ...wayTo(start, reach(next, inLoop))];
}

function fixFor(start: Node, next: Node): string {
  const key = nameOf(next.key);
  const wait = `as in Lazy<${key}> or Factory<${key}>.`;
  if (next !== start || !throughParameter(start) || start.inner || !start.cls || start.name === key)
    return `move what they share into a service of its own; or let one wait, ${wait}`;
  return `if it wraps another ${key}, register that one, and add this one with decorate<${key}>().with(${className(start.cls)}). Otherwise let it wait, ${wait}`;
}

export function* cycles({ nodes }: Graph): Iterable<Finding> {
  for (const loop of new Set(nodes.map((node) => node.loop))) {
    if (!loop) continue;
    const services = loop.filter((node) => node.lifetime).sort((a, b) => a.binding!.order - b.binding!.order);
    const byParameter = services.find(throughParameter);
    const blocked = byParameter ? undefined : [...services, ...loop].find((node) => obstacle(node, services[0]));
    if (!byParameter && !blocked) continue;

    const start = byParameter ?? (blocked!.binding ? blocked! : services[0]);
    const way = wayRound(start, byParameter ? [throughParameter(start)!] : inLoop(start));
    const next = way.find((node, i) => i > 0 && node.isService)!;
    const rule = 'A loop of properties needs synchronous, undecorated classes that are all singletons or all scoped';
    yield {
      fault: {
        code: 'cycle',
        message: `${start.name} needs itself${next === start ? '' : `, through ${next.name}`}.`,
        hints: blocked ? [`${rule}, but ${obstacle(blocked, services[0])}.`] : [],
        fix: fixFor(start, next),
        location: start.location,
      },
      way: () => way,
    };
  }
}
