/** The marked methods of a class: how to call one, those that run on activation, and marks that would do nothing. */
import { unawaitedActivation } from '../explain/misuse/marks';
import type { Callback, Hook } from '../model/binding';
import type { MethodMarks } from '../model/marks';
import type { ReadFault } from '../model/read-faults';
import { NONE, isObject } from '../model/types';
import { className } from './classes';
import { reflect, type Ancestor } from './lineage';

/** It looks the method up at each call, so that an override, or another decorator's wrapper, is what runs. */
export function callMethod(holder: object, { method, get }: MethodMarks, args: readonly unknown[]): unknown {
  return Reflect.apply((get ? get(holder) : Reflect.get(holder, method)) as Callback, holder, args);
}

const isAsyncFunction = (fn: unknown): boolean => typeof fn === 'function' && fn.constructor.name === 'AsyncFunction';

/** `holder` is the class or the prototype that the method is looked up on. */
export function isAsync(marks: MethodMarks, holder: object): boolean {
  if (marks.call?.async || isAsyncFunction(marks.fn)) return true;
  if (marks.get) return false;
  const reflected = reflect('design:returntype', holder, marks.method) as { name?: string } | undefined;
  return reflected?.name === 'Promise' || isAsyncFunction(Reflect.get(holder, marks.method));
}

/** The `@OnActivate` methods of a class, those of its bases first. One that is overridden runs once. */
export function activationHooks(lineage: readonly Ancestor[]): readonly Hook[] {
  if (!lineage.some(({ marks }) => marks?.methods)) return NONE;
  const [{ cls }] = lineage;
  const marked = lineage
    .toReversed()
    .flatMap(({ marks }) => marks?.methods?.filter(({ activates }) => activates) ?? []);
  const isSame = (a: MethodMarks, b: MethodMarks): boolean => a === b || (!a.get && !b.get && a.method === b.method);
  // A Proxy of a class has the very marks of that class.
  const distinct = marked.filter((marks, i) => marked.findIndex((other) => isSame(marks, other)) === i);
  return distinct.map((marks) => {
    const async = marked.some((other) => isSame(marks, other) && isAsync(other, cls.prototype));
    const run = (instance: unknown): unknown => {
      const result = callMethod(instance as object, marks, NONE);
      if (async || result === instance || !isObject(result) || !('then' in result)) return async ? result : undefined;
      // This error takes the place of whatever the promise rejects with.
      Promise.resolve(result).catch(() => undefined);
      throw unawaitedActivation(`${className(cls)}.${String(marks.method)}`, marks.call);
    };
    return { run, async };
  });
}

/** Decorators on a method that only mean something beside `@Provides`. They run before it, so they cannot tell. */
export function strayMethodMarks(lineage: readonly Ancestor[], faults: ReadFault[]): void {
  for (const { cls, data, marks } of lineage) {
    for (const { method, name, parameters, provides } of marks?.methods ?? NONE) {
      if (provides || (name === undefined && !parameters.length)) continue;
      const isOnParameter = parameters.length > 0;
      faults.push({
        kind: 'stray-method-mark',
        owner: className(cls),
        method: String(method),
        isOnParameter,
        at: data,
      });
    }
  }
}
