/** The steps that make one instance. Every way of resolving uses these. */
import type { Class, ClassProvider, FactoryProvider, Hook } from '../model/binding';
import type { Member } from '../model/definition';
import { MAX_ARGUMENTS } from '../model/limits';
import type { ServiceStep, Step } from '../model/plan';
import { Failure } from './failure';
import { isThenable } from './members';
import { adopt } from './ownership';
import type { ScopeState } from './state';

/** The arguments of the `Factory` call or `create` that is running. For `buildUp`, the instance. */
export const caller: { args: readonly unknown[] } = { args: [] };

/** Whether each member is exactly one argument. */
function takesOnlyParameters({ members }: ServiceStep): boolean {
  for (let i = 0; i < members.length; i++) {
    const member = members[i];
    if (member.index === undefined || member.rest || member.field) return false;
  }
  return true;
}

/** Whether a `new` expression is all that it takes to build a step. */
export function isPlainClass(step: Step): step is ServiceStep & { readonly cls: Class } {
  if (step.kind !== 'class' || step.hooks.length > 0 || step.loop || !takesOnlyParameters(step)) return false;
  const { provider, externallyOwned, onDispose } = step.binding;
  return !externallyOwned && !onDispose && !(provider as ClassProvider).existing;
}

/** A rest parameter takes the elements of an array, or else the one service that its list names. */
function argumentsOf(members: readonly Member[], values: readonly unknown[]): unknown[] {
  return members.flatMap(({ index, rest, field }, i) => {
    if (field) return members[i - 1]?.index === index ? [] : [objectAt(index!, members, values)];
    return rest ? (values[i] ?? []) : index === undefined ? [] : [values[i]];
  });
}

/** An object of dependencies. A member that has no binding is left out, as a caller would leave it out. */
function objectAt(index: number, members: readonly Member[], values: readonly unknown[]): object {
  const entries = members.flatMap((member, i) =>
    member.index === index && values[i] !== undefined ? [[member.name, values[i]]] : [],
  );
  return Object.fromEntries(entries);
}

/** Calls the constructor or factory. `values` has one for each member. */
export function construct(service: ServiceStep, values: readonly unknown[], args: readonly unknown[]): unknown {
  const { provider } = service.binding;
  const parameters = takesOnlyParameters(service) ? values : argumentsOf(service.members, values);
  if (parameters.length > MAX_ARGUMENTS) throw new Failure({ kind: 'too-many-arguments', service });
  if (service.cls) return (provider as ClassProvider).existing ? args[0] : Reflect.construct(service.cls, parameters);
  return provider!.kind === 'value'
    ? provider!.value
    : Reflect.apply((provider as FactoryProvider).fn, undefined, parameters);
}

export function assertMade(service: ServiceStep, instance: unknown): void {
  if (instance === undefined) throw new Failure({ kind: 'made-undefined', service });
}

export function assignProperties(
  { members, inputs }: ServiceStep,
  instance: unknown,
  values: readonly unknown[],
): void {
  for (let i = 0; i < members.length; i++)
    members[i].assign?.(instance as object, values[i], inputs[i].kind === 'absent');
}

export function runHook(service: ServiceStep, { run, async }: Hook, instance: unknown): unknown {
  const result = run(instance);
  if (async || result === instance || !isThenable(result)) return result;
  // This error takes the place of whatever it rejects with.
  result.then(undefined, () => undefined);
  throw new Failure({ kind: 'unawaited-hook', service });
}

/** All of those steps in turn, for a service that awaits nothing. */
export function make(service: ServiceStep, scope: ScopeState, values: unknown[], args: readonly unknown[]): unknown {
  const instance = construct(service, values, args);
  assertMade(service, instance);
  try {
    assignProperties(service, instance, values);
    for (let i = 0; i < service.hooks.length; i++) runHook(service, service.hooks[i], instance);
  } finally {
    // Even if it is half-built, its constructor may have opened something.
    adopt(scope, service, instance, values);
  }
  return instance;
}
