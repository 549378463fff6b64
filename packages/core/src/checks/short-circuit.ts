/** A consumer takes a class, and so bypasses the decorators or the lifetime that the class has under its interface. */
import type { Class } from '../model/binding';
import { addTo } from '../model/group-by';
import type { ServiceStep, Step } from '../model/plan';
import { coreOf, innerOf, isBound, isService } from '../model/steps';
import { identityOf, textOf } from '../model/types';
import { waysToServices } from '../model/walk';
import { dataOf } from '../read/classes';
import type { Check, Finding } from './finding';
import { repeatedClasses } from './repeated-classes';

/** The class under a step's decorators and aliases. */
function classUnder(step: Step): ServiceStep | undefined {
  const core = coreOf(step);
  return isService(core) && core.cls ? core : undefined;
}

function isByClass({ key }: Step, cls: Class): boolean {
  return key.id === dataOf(cls)?.id || identityOf(key) === cls;
}

function layersOf(step: Step): Step[] {
  const layers: Step[] = [];
  for (let layer: Step | undefined = step; layer; layer = innerOf(layer)) layers.push(layer);
  return layers;
}

const isDecorator = (step: Step): boolean => isBound(step) && step.binding.role === 'decorator';

/** The roots that give a class under another key, to anyone who asks. */
function interfacesOf(roots: readonly Step[], repeated: ReadonlyMap<Class, unknown>): Map<Class, Step[]> {
  const interfaces = new Map<Class, Step[]>();
  for (const root of roots) {
    const cls = classUnder(root)?.cls;
    // There is nothing to bypass unless the class is decorated, or has a second step with another lifetime.
    if (!cls || !(repeated.has(cls) || layersOf(root).some(isDecorator)) || isByClass(root, cls)) continue;
    let layer = root;
    while (isDecorator(layer)) layer = innerOf(layer)!;
    if (!isBound(layer)) continue;
    const { role, name, conditions } = layer.binding;
    if (role === 'service' && name === undefined && conditions.length === 0) addTo(interfaces, cls, root);
  }
  return interfaces;
}

const formOf = ({ typeArguments }: ServiceStep): string => typeArguments.map((type) => type && textOf(type)).join();

function findingFor(consumer: ServiceStep, way: readonly Step[], proper: Step): Finding | undefined {
  const got = way.at(-1)!;
  const [taken, meant] = [classUnder(got)!, classUnder(proper)!];
  if (formOf(taken) !== formOf(meant)) return undefined;
  const has = layersOf(got).map((layer) => isBound(layer) && layer.binding);
  const decorator = layersOf(proper).find(
    (layer) => isBound(layer) && layer.binding.role === 'decorator' && !has.includes(layer.binding),
  );
  if (!decorator && meant.lifetime === taken.lifetime) return undefined;
  const subjects = [consumer.binding, taken.binding];
  return {
    fault: { kind: 'short-circuit', consumer, taken, key: proper.key, meant, decorator, subjects },
    way: () => [consumer, ...way],
  };
}

export const shortCircuits: Check = ({ planner, roots, steps }, findings) => {
  const repeated = repeatedClasses(steps);
  if (repeated.size === 0 && !planner.catalog.hasDecorators) return;
  const interfaces = interfacesOf(roots, repeated);
  if (interfaces.size === 0) return;
  for (const consumer of steps.filter(isService)) {
    for (const way of consumer.inputs.flatMap((input) => waysToServices(input))) {
      const got = way[way.length - 1];
      const taken = classUnder(got);
      const propers = taken && interfaces.get(taken.cls!);
      if (!propers || got === consumer.inner || taken.binding.name !== undefined || !isByClass(got, taken.cls!))
        continue;
      for (const proper of propers) {
        const finding = findingFor(consumer, way, proper);
        if (finding) findings.push(finding);
      }
    }
  }
};
