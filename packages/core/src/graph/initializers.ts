import type { Hook } from '../model/binding';
import { fitOf } from '../model/fit';
import { substitute } from '../model/generics';
import { identityOf } from '../model/types';
import { declaredType, isClass } from '../read/classes';
import { asksFor } from '../read/identity';
import { undeclaredMatch } from './matching';
import type { Node } from './node';

/** What runs on a new instance: the initializers of all that it implements, then its own `onActivate`s. */
export function hooksOf(node: Node): readonly Hook[] {
  const { planner, key, kind } = node;
  const binding = node.binding!;
  const { initializers } = planner.catalog;
  if (!initializers.length || (kind !== 'class' && kind !== 'factory')) return binding.hooks;

  const cls = node.cls ?? identityOf(key);
  const type = isClass(cls) ? substitute(declaredType(cls), node.cls ? node.env : (key.args ?? [])) : undefined;
  const hooks: Hook[] = [];
  for (const initializer of initializers) {
    // A factory that decorates may hand back the inner service, which has been initialized already.
    const fit =
      asksFor(initializer.key, key) && !node.inner
        ? 'declared'
        : type && (node.cls || !node.inner) && fitOf(type, initializer.key);
    if (fit === 'shape' && !node.template) {
      planner.note(undeclaredMatch(type!, initializer.key, 'initialize() passes it over', [binding, initializer]));
    }
    if (fit !== 'declared') continue;
    hooks.push(...initializer.hooks);
    node.depth = Math.max(node.depth, initializer.depth);
  }
  return hooks.length ? [...hooks, ...binding.hooks] : binding.hooks;
}
