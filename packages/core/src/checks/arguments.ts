/** `Assisted` parameters need a caller who fills them, with arguments that fit. */
import type { Fault } from '../diagnostics/fault';
import { count } from '../diagnostics/format';
import type { Graph } from '../graph/graph';
import type { Node } from '../graph/node';
import { forwardsTo } from '../graph/traits';
import type { TypeData } from '../model/metadata';
import { first, nameOf, textOf } from '../model/types';
import type { Finding } from './finding';

const PRIMITIVES = ['string', 'number', 'boolean', 'bigint', 'symbol'];

const bare = (type: TypeData): TypeData => (type.id === 'Optional' ? first(type) : type);
const serviceUnder = (node: Node): Node =>
  node.isService || !node.inputs.length ? node : serviceUnder(node.inputs[0]);

function mismatch(node: Node, message: string): Fault {
  const types = node.assisted.map(({ key }) => nameOf(key)).join(', ');
  const wanted = `Factory<${nameOf(node.key)}${types && `, [${types}]`}>`;
  return {
    code: 'argument-mismatch',
    message,
    fix: types
      ? `ask for ${wanted}, or call create() with those arguments.`
      : `ask for ${wanted}; or mark the parameters that the caller supplies as Assisted<T>.`,
  };
}

/** The fault, if a node is called with from `least` to `most` arguments. `caller` starts a clause. */
export function countFault(node: Node, caller: string, least: number, most = least): Fault | undefined {
  const { assisted } = node;
  const required = assisted.findLastIndex(({ key }) => key.id !== 'Optional') + 1;
  if (least >= required && most <= assisted.length) return undefined;
  const takes = `${serviceUnder(node).core.name} has ${count(assisted.length, 'Assisted parameter')}`;
  return mismatch(node, `${takes}, but ${caller} passes ${count(least < required ? least : most, 'argument')}.`);
}

/** Only where there is no doubt, since a subtype or an alias can fit too. */
function typeFault(node: Node, factory: TypeData): Fault | undefined {
  const given = factory.args!.slice(1).map(bare);
  const wanted = node.assisted.map(({ key }) => bare(key));
  const same = (a: TypeData | undefined, b: TypeData | undefined): boolean => !!a && !!b && textOf(a) === textOf(b);
  const wrong = given.findIndex((type, i) => {
    if (same(type, wanted[i])) return false;
    const swapped = wanted.some((other, j) => same(type, other) && same(given[j], wanted[i]));
    return swapped || (PRIMITIVES.includes(type.id) && PRIMITIVES.includes(wanted[i].id));
  });
  if (wrong < 0) return undefined;
  const { name } = serviceUnder(node).core;
  return mismatch(
    node,
    `argument ${wrong + 1} of ${nameOf(factory)} is ${nameOf(given[wrong])}, but ${name} takes ${nameOf(wanted[wrong])} there.`,
  );
}

function factoryFault({ key, inputs: [made] }: Node): Fault | undefined {
  const service = serviceUnder(made).core;
  if (key.value === 'unchecked' || !service.binding || service.faults.length || service.template) return undefined;
  const most = key.args!.length - 1;
  return countFault(made, nameOf(key), (key.value as number | undefined) ?? most, most) ?? typeFault(made, key);
}

function sharedFault(node: Node): Fault {
  return {
    code: 'argument-mismatch',
    message: `${node.name} is ${node.lifetime} and has Assisted parameters, which only a transient can.`,
    hints: ['A shared instance would keep the arguments of its first caller.'],
    fix: 'make it .transient(), or give the arguments with .withArguments().',
    location: node.binding!.location,
  };
}

export function* assistedArguments({ nodes }: Graph): Iterable<Finding> {
  for (const node of nodes) {
    if (node.assisted.length && node.isShared && !node.inner?.isShared) yield { fault: sharedFault(node), at: node };
    for (const input of node.inputs) {
      const isCalled = node.kind === 'Factory';
      if (!isCalled && (!input.assisted.length || input === forwardsTo(node))) continue;
      const fault = isCalled ? factoryFault(node) : countFault(input, 'injecting it', 0);
      if (fault) yield { fault, at: node, way: () => [node, input] };
    }
  }
}
