import type { Graph } from '../graph/graph';
import type { Binding } from '../model/binding';
import { covers } from '../model/generics';
import { nameOf } from '../model/types';
import { declaredType } from '../read/classes';
import { bindingName } from '../read/definition';
import type { Finding } from './finding';

const provides = ({ role }: Binding): boolean => role === 'service' || role === 'element';

/**
 * A decorator whose key has no binding, while a class of that type runs under another key. With no such class, nothing
 * goes undecorated: the bindings may be left to a child container.
 */
export function* unusedDecorators({ planner: { catalog } }: Graph): Iterable<Finding> {
  if (!catalog.hasDecorators) return;
  for (const decorator of catalog.all()) {
    const { role, key, location } = decorator;
    if (role !== 'decorator' || catalog.related(key).some(provides)) continue;
    const missed = catalog.all().find((binding) => {
      const type = provides(binding) && binding.cls && declaredType(binding.cls);
      return type && [type, ...type.supers!].some((each) => covers(key, each));
    });
    if (!missed) continue;
    const [wanted, name, registered] = [nameOf(key), bindingName(missed), nameOf(missed.key)];
    yield {
      fault: {
        code: 'unused-decorator',
        message: `${wanted} has a decorator but no binding, so ${name} is not wrapped.`,
        hints: [`A decorator goes by the key, and ${name} is registered as ${registered}.`],
        fix: `decorate ${registered}; or register ${name} as ${wanted}, and ask for that; or, if that is meant, add .suppress('unused-decorator', reason).`,
        location,
        subjects: [decorator],
      },
    };
  }
}
