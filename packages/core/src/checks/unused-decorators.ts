import type { Binding } from '../model/binding';
import { covers } from '../model/generics';
import { isBound, isTemplate } from '../model/steps';
import { declaredType } from '../read/classes';
import type { WholeGraph } from '../plan/graph';
import type { WholeCheck } from './finding';

const provides = ({ role }: Binding): boolean => role === 'service' || role === 'element';

/** A class of the decorator's type that runs under another key, and so is not wrapped. */
function missedBy({ key }: Binding, bindings: readonly Binding[]): Binding | undefined {
  return bindings.find((binding) => {
    const type = provides(binding) && binding.cls && declaredType(binding.cls);
    return type && [type, ...type.supers!].some((each) => covers(key, each));
  });
}

/** Whether a decorator that wraps nothing in the graph could still wrap a form that is asked for later. */
function mayWrapLater({ planner, roots }: WholeGraph, decorator: Binding): boolean {
  const related = new Set(planner.catalog.related(decorator.key));
  return roots.some((root) => isBound(root) && isTemplate(root) && related.has(root.binding));
}

/** An explicit decorator with no binding to wrap is no fault by itself: the bindings may be left to a child container. */
export const unusedDecorators: WholeCheck = (graph, findings) => {
  const { catalog } = graph.planner;
  if (!catalog.hasDecorators) return;
  for (const decorator of graph.bindings.filter(({ role }) => role === 'decorator')) {
    const subjects = [decorator];
    if (decorator.found) {
      if (!mayWrapLater(graph, decorator)) findings.push({ fault: { kind: 'idle-decorator', decorator, subjects } });
    } else if (!catalog.related(decorator.key).some(provides)) {
      const missed = missedBy(decorator, catalog.all());
      if (missed) findings.push({ fault: { kind: 'unused-decorator', decorator, missed, subjects } });
    }
  }
};
