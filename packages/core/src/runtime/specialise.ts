/** The fast path: turns a hot, synchronous step into functions. What is rare stays with the interpreter. */
import type { Class } from '../model/binding';
import { MAX_ARGUMENTS } from '../model/limits';
import type { DeferredStep, ServiceStep, Step } from '../model/plan';
import { isAsync, isDeferred, isService, isSingleton } from '../model/steps';
import { mayHaveDisposer } from './disposers';
import { through } from './failure';
import { generate, tuning, type Inputs } from './generate';
import { caller, isPlainClass, make } from './instances';
import { interpret, type Defer } from './interpreter';
import { adopt } from './ownership';
import { BUILDING, type Resolver, type Runtime, type ScopeState } from './state';

/** The functions call each other on the engine's stack, so a deeper step is interpreted. */
const MAX_HEIGHT = 200;

export class Specialiser implements Inputs {
  constructor(
    readonly runtime: Runtime,
    private readonly defer: Defer,
  ) {}

  constantOf(step: Step): { readonly value: unknown } | undefined {
    if (step.kind === 'constant' || step.kind === 'absent') return step;
    const value = isSingleton(step) ? this.runtime.lastingSingletonAt(step.home!) : undefined;
    return value === undefined ? undefined : { value };
  }

  resolverOf(step: Step): Resolver {
    const { resolvers } = this.runtime;
    if (!resolvers.has(step)) resolvers.set(step, this.choose(step));
    return resolvers.get(step)!;
  }

  private choose(step: Step): Resolver {
    const { defer } = this;
    const slow: Resolver = (scope) => interpret(step, scope, caller.args, defer);
    const known = this.constantOf(step);
    if (known) return constant(known.value);
    if (step.kind === 'Assisted') return () => caller.args[step.position];
    if (isDeferred(step)) return (scope) => defer(step as DeferredStep, scope);
    if (isSingleton(step)) return once(slow);
    if (isService(step)) return this.service(step, slow);
    if (step.height > MAX_HEIGHT || step.loop) return slow;
    if (step.kind !== 'alias' && step.kind !== 'Array') return slow;
    const inputs = this.inputsOf(step);
    return guarded(step, step.kind === 'alias' ? inputs[0] : (scope): unknown => valuesOf(inputs, scope));
  }

  private inputsOf({ inputs }: Step): Resolver[] {
    return inputs.map((input) => this.resolverOf(input));
  }

  private service(step: ServiceStep, slow: Resolver): Resolver {
    const { home } = step;
    if (step.kind === 'scope-value' || step.loop) return home ? scoped(step, undefined, slow) : slow;
    if (step.height > MAX_HEIGHT || isAsync(step)) return slow;
    return this.building(step, slow);
  }

  private building(step: ServiceStep, slow: Resolver): Resolver {
    const { home } = step;
    const hasSlot = home?.plan.depth === 0 && step.tag === undefined;
    const generated = isPlainClass(step) && generate(step, this, hasSlot ? slow : undefined);
    if (generated && hasSlot) return generated;
    const create = generated || this.creator(step);
    if (!home) return create;
    return hasSlot ? inSlot(step, home.slot, create, slow) : scoped(step, create, slow);
  }

  private creator(step: ServiceStep): Resolver {
    const { host } = this.runtime;
    const inputs = this.inputsOf(step);
    if (!isPlainClass(step) || host.declaresDisposer(step) || inputs.length > MAX_ARGUMENTS)
      return guarded(step, (scope) => make(step, scope, valuesOf(inputs, scope), caller.args));
    // The compiler's `new` expression works under any content security policy. A class has one only if its type
    // tells whether its instances have a disposer.
    const wire = tuning.useCompiled ? host.wireOf(step.cls) : undefined;
    if (wire?.length === inputs.length + 2) return wire(step.cls, (error) => through(error, step), ...inputs);
    return sharedNew(step, inputs);
  }
}

/** What `generate` writes for one class, as a function that all such classes share. */
function sharedNew(step: ServiceStep & { readonly cls: Class }, inputs: readonly Resolver[]): Resolver {
  const { cls } = step;
  return guarded(step, (scope) => {
    const values = valuesOf(inputs, scope);
    const instance = new cls(...values);
    if (mayHaveDisposer(instance)) adopt(scope, step, instance, values);
    return instance;
  });
}

function constant(value: unknown): Resolver {
  return () => value;
}

function once(resolve: Resolver): Resolver {
  let known: unknown;
  return (scope) => (known !== undefined ? known : (known = resolve(scope)));
}

function guarded(step: Step, resolve: Resolver): Resolver {
  return (scope) => {
    try {
      return resolve(scope);
    } catch (error) {
      throw through(error, step);
    }
  };
}

function valuesOf(inputs: readonly Resolver[], scope: ScopeState): unknown[] {
  const values = new Array<unknown>(inputs.length);
  for (let i = 0; i < inputs.length; i++) values[i] = inputs[i](scope);
  return values;
}

/** Any scoped service or value. What it cannot tell at once, such as which outer scope has a tag, is left to `slow`. */
function scoped({ tag, plan, home }: ServiceStep, create: Resolver | undefined, slow: Resolver): Resolver {
  return (scope) => {
    if (scope.plan !== plan || (tag !== undefined && scope.tag !== tag)) return slow(scope);
    let instance = scope.read(home!);
    if (instance !== undefined) return instance === BUILDING ? slow(scope) : instance;
    if (create === undefined) return slow(scope);
    scope.write(home!, BUILDING);
    try {
      return (instance = create(scope));
    } finally {
      scope.write(home!, instance);
    }
  };
}

/** The usual case of `scoped`, in few enough steps for the engine to inline it. That saves a quarter of a scope's cost. */
function inSlot({ plan }: ServiceStep, slot: number, create: Resolver, slow: Resolver): Resolver {
  return (scope) => {
    const { slots } = scope;
    const known = slots[slot];
    // `BUILDING` is a symbol. Comparing a value of unknown type with it would take a call.
    if (scope.plan !== plan || typeof known === 'symbol') return slow(scope);
    if (known !== undefined) return known;
    slots[slot] = BUILDING;
    try {
      const instance = (slots[slot] = create(scope));
      scope.extras?.index?.add(instance);
      return instance;
    } catch (error) {
      slots[slot] = undefined;
      throw error;
    }
  };
}
