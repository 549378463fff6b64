/**
 * Writes one function for a class and the transient classes under it, much as one would wire them by hand. The engine is
 * fastest when each class has a `new` expression of its own, and one function needs no luck with inlining.
 */
import type { Class } from '../model/binding';
import type { ServiceStep, Step } from '../model/plan';
import { DISPOSERS } from '../model/types';
import { through } from './failure';
import { isPlainClass } from './instances';
import { adopt } from './ownership';
import { platform } from './platform';
import { BUILDING, type Resolver, type Runtime } from './state';

/** Only tests change this. */
export const tuning = {
  /** How many times a step is interpreted before it is specialised. */
  warmUp: 8,
  // In a browser, even a refused attempt is reported as a violation of the page's policy.
  generate: !!platform.process?.versions?.node,
  useCompiled: true,
};

/** How many values one function makes at most. The engine does not optimise a function that is too long. */
const MOST_VALUES = 150;

/** What the generated code needs from the specialiser. */
export interface Inputs {
  readonly runtime: Runtime;
  /** The value of a step, if that is the same for ever. */
  constantOf(step: Step): { readonly value: unknown } | undefined;
  resolverOf(step: Step): Resolver;
}

/** The text holds only numbers and names of its own: `c0` is a constant, `v0` a value, and `s` the scope. */
class Writer {
  readonly constants: unknown[] = [];
  /** For each `new`: its step, and the place of its consumer in this list. In the code, `at` is the current place. */
  readonly places: (readonly [Step, number])[] = [];
  body = '';
  private values = 0;

  constructor(private readonly inputs: Inputs) {}

  constant(value: unknown): string {
    const known = this.constants.indexOf(value);
    return `c${known < 0 || value === 0 ? this.constants.push(value) - 1 : known}`;
  }

  private assign(place: number, expression: string): string {
    const name = `v${this.values++}`;
    this.body += `at=${place};const ${name}=${expression};`;
    return name;
  }

  private input(step: Step, consumer: number, room: boolean): string {
    const known = this.inputs.constantOf(step);
    if (known) return this.constant(known.value);
    if (room && isPlainClass(step) && step.lifetime === 'transient') return this.create(step, consumer);
    return this.assign(consumer, `${this.constant(this.inputs.resolverOf(step))}(s)`);
  }

  create(step: ServiceStep, consumer: number): string {
    const place = this.places.push([step, consumer]) - 1;
    const values = step.inputs.map((input) => this.input(input, place, this.values + input.size < MOST_VALUES));
    const instance = this.assign(place, `new ${this.constant(step.cls)}(${values})`);
    // Here the engine knows the instance's shape, so looking for a disposer is free. In `adopt` it takes 30 ns.
    const look = DISPOSERS.map((key) => `${this.constant(key)} in ${instance}`).join('||');
    if (!this.inputs.runtime.host.declaresDisposer(step)) this.body += `try{has=${look}}catch{has=true}if(has)`;
    this.body += `${this.constant(adopt)}(s,${this.constant(step)},${instance},[${values}]);`;
    return instance;
  }
}

type Generated = (...constants: unknown[]) => Resolver;

/** By class and text, so that a thousand child containers do not compile the same code a thousand times. */
const generated = new WeakMap<Class, Map<string, Generated>>();
let serial = 0;

function compile(cls: Class, text: string, constants: readonly unknown[]): Resolver | undefined {
  const known = generated.get(cls) ?? new Map<string, Generated>();
  try {
    // The serial keeps the engine from sharing what it learns between classes whose text is the same.
    const names = constants.map((_, i) => `c${i}`);
    if (!known.has(text)) known.set(text, new Function(...names, `${text}//${serial++}`) as Generated);
  } catch {
    tuning.generate = false;
    return undefined;
  }
  generated.set(cls, known);
  return known.get(text)!(...constants);
}

/** With `slow`, the code keeps the instance in its scope's slot, and leaves all that is unusual to `slow`. */
export function generate(step: ServiceStep & { cls: Class }, inputs: Inputs, slow?: Resolver): Resolver | undefined {
  if (!tuning.generate || step.inputs.length > MOST_VALUES) return undefined;
  const writer = new Writer(inputs);
  const instance = writer.create(step, -1);
  const { places } = writer;
  const fail = writer.constant((error: unknown, at: number) => {
    let failure = error;
    for (let place = at; place >= 0; place = places[place][1]) failure = through(failure, places[place][0]);
    return failure;
  });
  let [claim, fill, clear] = ['', '', ''];
  if (slow) {
    const slot = `l[${step.home!.slot}]`;
    // `BUILDING` is a symbol. Comparing a value of unknown type with it would take a call.
    claim =
      `const l=s.slots,k=${slot};if(s.plan!==${writer.constant(step.plan)}||typeof k=="symbol")` +
      `return ${writer.constant(slow)}(s);if(k!==void 0)return k;${slot}=${writer.constant(BUILDING)};`;
    fill = `s.extras?.index?.add(${instance});${slot}=${instance};`;
    clear = `${slot}=void 0;`;
  }
  const build = `try{${writer.body}${fill}return ${instance}}catch(e){${clear}throw ${fail}(e,at)}`;
  return tuning.generate ? compile(step.cls, `return s=>{${claim}let at,has;${build}}`, writer.constants) : undefined;
}
