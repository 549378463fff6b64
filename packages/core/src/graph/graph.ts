import type { Binding } from '../model/binding';
import type { Node } from './node';
import type { Planner } from './planner';
import { allInputs, reach, survey } from './walk';

/** What the checks and the tools read. */
export interface Graph {
  readonly planner: Planner;
  readonly roots: readonly Node[];
  /** Each after its inputs, as far as loops allow. */
  readonly nodes: readonly Node[];
}

/** The part that one request uses, less what has been checked before. */
export function uncheckedGraph(root: Node, planner: Planner): Graph {
  return { planner, roots: [root], nodes: survey([root], (node) => node.sound).nodes };
}

/** Every binding of a container, and all that they need. */
export function wholeGraph(planner: Planner): Graph {
  const bindings = planner.catalog.all();
  let roots = bindings
    .filter(({ role, onDemand }) => (role === 'service' || role === 'element') && !onDemand)
    .map((each) => planner.root(each));
  let { nodes } = survey(roots);

  // A binding that is in use is checked as it is used. Planned alone, it would lack the consumers or the
  // type arguments that its own dependencies go by.
  const used = new Set<Binding | undefined>();
  const inContext = new Set<Binding | undefined>();
  for (const { binding, contextual, template } of nodes) {
    if (contextual) inContext.add(binding);
    if (binding && !template && (binding.role === 'decorator' || binding.key.args)) used.add(binding);
  }
  const needed = roots.filter(({ core }) => !inContext.has(core.binding) || core.contextual);
  const unused = bindings.filter((binding) => binding.role === 'decorator' && !used.has(binding));
  const shown = needed.filter((root) => !root.template || !used.has(root.binding));
  if (shown.length < roots.length || unused.length) {
    roots = [...shown, ...unused.map((binding) => planner.unusedDecorator(binding))];
    nodes = survey(roots).nodes;
  }
  return { planner, roots, nodes };
}

/** The roots that nothing needs, and one for each loop that those do not lead to. */
export function entryPoints({ roots, nodes }: Graph): Node[] {
  const needed = new Set(nodes.flatMap(allInputs));
  const entries = roots.filter((root) => !needed.has(root));
  const reached = reach(entries, allInputs);
  for (const root of roots) {
    if (reached.has(root)) continue;
    entries.push(root);
    reach([root], allInputs, reached);
  }
  return entries;
}
