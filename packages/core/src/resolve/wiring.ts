/** Ways to call a constructor. The engine is fastest when each class has a `new` expression of its own. */
import { DISPOSERS } from '../graph/traits';
import type { Class } from '../model/binding';
import { dataOf } from '../read/classes';
import type { ScopeState } from '../scope/state';

/** Gives a node's value in a scope. Throws a `Failure`. */
export type Resolver = (scope: ScopeState) => unknown;

/** Only tests change this. */
export const tuning = {
  /** How many times a plan is interpreted before it is specialised. */
  warmUp: 8,
  // In a browser, even a refused attempt is reported as a violation of the page's policy.
  generate: typeof process === 'object' && !!process.versions?.node,
  useCompiled: true,
};

export interface Construction {
  readonly cls: Class;
  readonly inputs: readonly Resolver[];
  /** What to throw in place of an error. */
  readonly fail: (error: unknown) => unknown;
  /** Is given each instance that has a disposer, and may be given others. */
  readonly keep: (scope: ScopeState, instance: unknown, values?: readonly unknown[]) => void;
  /** The class declares a disposer, so `keep` has to see every instance. */
  readonly keepsAll: boolean;
}

type Generated = (...args: unknown[]) => Resolver;

const MOST_GENERATED = 100;
/** By class and shape, so that a thousand child containers do not compile the same code a thousand times. */
const generated = new WeakMap<Class, Map<number, Generated>>();
let serial = 0;

/** The text holds only numbers and names of our own. The serial keeps the engine from sharing it between classes. */
function generate(arity: number, keepsAll: boolean): Generated {
  const parameters = Array.from({ length: arity }, (_, i) => `p${i}`);
  const disposers = DISPOSERS.map((_, i) => `d${i}`);
  const values = parameters.map((_, i) => `v${i}`);
  const resolve = parameters.map((name, i) => `const v${i}=${name}(s);`).join('');
  // Here the engine knows the instance's shape, so looking for a disposer is free. In `keep` it takes 30 ns.
  const look = `let h=true;try{h=${disposers.map((name) => `${name} in o`).join('||')}}catch{}if(h)`;
  const body = `${resolve}const o=new C(${values});${keepsAll ? '' : look}k(s,o,[${values}]);return o`;
  const text = `return s=>{try{${body}}catch(e){throw f(e)}}//${serial++}`;
  return new Function('C', 'f', 'k', ...disposers, ...parameters, text) as Generated;
}

function fromGenerated({ cls, inputs, fail, keep, keepsAll }: Construction): Resolver | undefined {
  if (!tuning.generate || inputs.length > MOST_GENERATED) return undefined;
  const shapes = generated.get(cls) ?? new Map<number, Generated>();
  const shape = inputs.length * 2 + (keepsAll ? 1 : 0);
  try {
    if (!shapes.has(shape)) generated.set(cls, shapes.set(shape, generate(inputs.length, keepsAll)));
  } catch {
    tuning.generate = false;
    return undefined;
  }
  return shapes.get(shape)!(cls, fail, keep, ...DISPOSERS, ...inputs);
}

/** The compiler's `new` expression, which works under any content security policy. */
function fromCompiled({ cls, inputs, fail, keep, keepsAll }: Construction): Resolver | undefined {
  const own = tuning.useCompiled ? dataOf(cls)?.wire : undefined;
  if (keepsAll || own?.length !== inputs.length + 2) return undefined;
  const create = own(cls, fail, ...inputs);
  return (scope) => {
    const instance = create(scope);
    keep(scope, instance);
    return instance;
  };
}

/** Absent if the class can have no `new` expression of its own. */
export function wire(construction: Construction): Resolver | undefined {
  return fromGenerated(construction) ?? fromCompiled(construction);
}
