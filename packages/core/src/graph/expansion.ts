import type { Fault } from '../diagnostics/fault';
import type { Binding } from '../model/binding';
import { depthOf, nameOf, textOf } from '../model/types';
import { bindingName } from '../read/definition';
import type { Node } from './node';

/** How often an open binding may recur with larger arguments. A closed binding can end such a chain before then. */
const MAX_GROWTH = 6;
const MAX_TEXT = 20_000;

/** The fault, if planning this node would go on without end. `known` collects the bindings found to do so. */
export function endlessExpansion(node: Node, known: Set<Binding>): Fault | undefined {
  const binding = node.binding!;
  let depth = depthOf(node.key);
  if (depth <= MAX_GROWTH && !known.has(binding)) return undefined;
  const forms = [node];
  for (let at = node.site.holder; at; at = at.site.holder) {
    if (at.binding !== binding || depthOf(at.key) >= depth) continue;
    depth = depthOf(at.key);
    forms.unshift(at);
  }
  // Once is enough for a known one, or a class with two such members would branch at every level.
  const limit = known.has(binding) || textOf(node.key).length > MAX_TEXT ? 1 : MAX_GROWTH;
  if (forms.length <= limit) return undefined;
  known.add(binding);
  return {
    code: 'generic-expansion',
    message: `${bindingName(binding)} needs ever larger forms of ${nameOf(binding.key)}, without end.`,
    hints: [
      `${nameOf(forms[0].key)} leads to ${nameOf(forms[1].key)}, and so on. Lazy does not help: every form is planned.`,
    ],
    fix: 'end the chain with a closed registration or a constraint; or take a Family, which plans a form only when it is used.',
    location: binding.location,
  };
}
