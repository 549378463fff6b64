import type { Fault } from '../diagnostics/fault';
import { aside, list } from '../diagnostics/format';
import { areTwins } from '../graph/catalog';
import type { Graph } from '../graph/graph';
import type { Node } from '../graph/node';
import type { Binding, Class, ClassProvider } from '../model/binding';
import type { TypeData } from '../model/metadata';
import { NONE, nameOf, serialOf, textOf } from '../model/types';
import type { Finding } from './finding';

/** Equal for two plans of a class unless they differ on purpose. */
function purposeOf({ binding, env }: Node): string {
  const { name, conditions, provider, arguments: given = [] } = binding!;
  const types = (each: readonly (TypeData | undefined)[]): string =>
    each.map((type) => type && textOf(type, true)).join();
  const tests = conditions.map((each) => serialOf(each.kind === 'when' ? each.test : each.cls));
  const values = [...given].map(([key, type]) => key + textOf(type, true));
  return [serialOf(name), types(env), tests, values, types((provider as ClassProvider).deps ?? NONE)].join('|');
}

/** Each call of a `forRoot` or `forFeature` is meant to have instances of its own. */
function areVariants({ module: a }: Binding, { module: b }: Binding): boolean {
  return a !== b && a?.cls === b?.cls;
}

function torn(nodes: readonly Node[]): Fault {
  const [first, second] = nodes;
  const describe = ({ binding, lifetime }: Node): string => {
    const { key, role, module, location } = binding!;
    return `${lifetime} as ${nameOf(key)}${role === 'element' ? '[]' : ''}${module ? ` in ${module.name}` : ''}${aside(location)}`;
  };
  const modules = [...new Set(nodes.map(({ binding }) => binding!.module))];
  const inModules = modules.length > 1 && modules.every(Boolean);
  const owners = inModules ? `, in ${list(modules.map((module) => module!.name))}` : '';
  const remedy = inModules
    ? `provide it in ${modules[0]!.name} only, export it there, and import ${modules[0]!.name} in the others`
    : modules[0]
      ? `provide ${first.name} once, as itself, and give each other key { useExisting: ${first.name} }`
      : `register ${first.name} once, as itself, and make each other key a .toAlias(${first.name})`;
  const suppress = modules[0] ? 'list it with provide() and add' : 'add';
  return {
    code: 'torn-lifetime',
    message: `${first.name} has ${nodes.length} registrations${owners}, and each makes its own instance.`,
    hints: [`It is ${list(nodes.map(describe))}.`],
    fix: `${remedy}; or, if that is meant, ${suppress} .suppress('torn-lifetime', reason).`,
    location: second.binding!.location,
    subjects: nodes.map(({ binding }) => binding),
  };
}

function groupBy<K>(nodes: readonly Node[], keyOf: (node: Node) => K): Node[][] {
  const groups = new Map<K, Node[]>();
  for (const node of nodes) if (!groups.get(keyOf(node))?.push(node)) groups.set(keyOf(node), [node]);
  return [...groups.values()].filter((group) => group.length > 1);
}

export function* tornLifetimes({ planner, nodes }: Graph): Iterable<Finding> {
  const inForce = (binding: Binding): boolean => !planner.catalog.replacementOf(binding);
  const classes = nodes.filter((node) => node.cls && !node.inner && !node.template && inForce(node.binding!));
  for (const ofClass of groupBy<Class>(classes, (node) => node.cls!)) {
    for (const alike of groupBy(ofClass, purposeOf)) {
      const byOwner = new Map(alike.map((node) => [node.binding!.group ?? node.binding!, node]));
      const [first, ...others] = [...byOwner.values()].sort((a, b) => a.binding!.order - b.binding!.order);
      const isApart = ({ binding }: Node): boolean =>
        !areTwins(binding!, first.binding!) && !areVariants(binding!, first.binding!);
      const distinct = [first, ...others.filter(isApart)];
      if (distinct.length > 1 && distinct.some((node) => node.isShared))
        yield { fault: torn(distinct), way: () => [first] };
    }
  }
}
