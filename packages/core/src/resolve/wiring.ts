/** Ways to call a constructor. The engine is fastest when each class has a `new` expression of its own. */
import type { Class } from '../model/binding';
import type { Wire } from '../model/metadata';
import { dataOf } from '../read/classes';

/** Only tests and benchmarks change this. */
export const tuning = {
  /** How many times a plan is interpreted before it is specialised. */
  warmUp: 8,
  // In a browser, even a refused attempt is reported as a violation of the page's policy.
  generate: typeof process === 'object' && !!process.versions?.node,
  useCompiled: true,
};

let generated = 0;

/** The text holds only numbers and names of our own. The serial keeps the engine from sharing it between classes. */
function generate(arity: number): Wire | undefined {
  const names = Array.from({ length: arity }, (_, i) => `p${i}`);
  const body = `return s=>{try{return new C(${names.map((name) => `${name}(s)`).join()})}catch(e){throw f(e,s)}}//${generated++}`;
  try {
    return new Function('C', 'f', ...names, body) as Wire;
  } catch {
    tuning.generate = false;
    return undefined;
  }
}

const shared: Wire =
  (cls, fail, ...parameters) =>
  (scope) => {
    try {
      return new cls(...parameters.map((parameter) => parameter(scope)));
    } catch (error) {
      throw fail(error, scope);
    }
  };

const MOST_GENERATED = 100;

export function wireFor(cls: Class, arity: number): Wire {
  const compiled = tuning.useCompiled ? dataOf(cls)?.wire : undefined;
  const made = tuning.generate && arity <= MOST_GENERATED ? generate(arity) : undefined;
  return made ?? (compiled?.length === arity + 2 ? compiled : shared);
}
