import type { Class } from '../model/binding';
import type { ServiceStep, Step } from '../model/plan';
import { isService } from '../model/steps';

/** The steps of each class that has more than one, leaving out its steps as a decorator. */
export function repeatedClasses(steps: readonly Step[]): Map<Class, ServiceStep[]> {
  const firsts = new Map<Class, ServiceStep>();
  const repeated = new Map<Class, ServiceStep[]>();
  for (let i = 0; i < steps.length; i++) {
    const step = steps[i];
    if (!isService(step) || step.cls === undefined || step.inner !== undefined) continue;
    const first = firsts.get(step.cls);
    if (first === undefined) firsts.set(step.cls, step);
    else if (repeated.has(step.cls)) repeated.get(step.cls)!.push(step);
    else repeated.set(step.cls, [first, step]);
  }
  return repeated;
}
