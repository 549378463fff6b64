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
  readonly keep: ((scope: ScopeState, instance: unknown) => void) | undefined;
}

const MOST_GENERATED = 100;
let serial = 0;

/** The text holds only numbers and names of our own. The serial keeps the engine from sharing it between classes. */
function generate({ cls, inputs, fail, keep }: Construction): Resolver | undefined {
  if (!tuning.generate || inputs.length > MOST_GENERATED) return undefined;
  const parameters = inputs.map((_, i) => `p${i}`);
  const disposers = DISPOSERS.map((_, i) => `d${i}`);
  const create = `new C(${parameters.map((name) => `${name}(s)`)})`;
  // Here the engine knows the instance's shape, so looking for a disposer is free. In `keep` it costs 30 ns.
  const body = keep
    ? `const o=${create};if(${disposers.map((name) => `o[${name}]`).join('||')})k(s,o);return o`
    : `return ${create}`;
  const text = `return s=>{try{${body}}catch(e){throw f(e)}}//${serial++}`;
  try {
    return new Function('C', 'f', 'k', ...disposers, ...parameters, text)(cls, fail, keep, ...DISPOSERS, ...inputs);
  } catch {
    tuning.generate = false;
    return undefined;
  }
}

/** The compiler's `new` expression, which works under any content security policy. */
function compiled({ cls, inputs, fail, keep }: Construction): Resolver | undefined {
  const own = tuning.useCompiled ? dataOf(cls)?.wire : undefined;
  return !keep && own?.length === inputs.length + 2 ? own(cls, fail, ...inputs) : undefined;
}

/** Absent if the class can have no `new` expression of its own. */
export function wire(construction: Construction): Resolver | undefined {
  return generate(construction) ?? compiled(construction);
}
