/** The steps that make one instance. Every resolving strategy uses these. */
import { MAX_ARGUMENTS, overLimit } from '../diagnostics/limits';
import type { Node } from '../graph/node';
import type { Hook } from '../model/binding';
import type { Member } from '../model/definition';
import { isThenable } from '../scope/members';
import { Failure } from './failure';

/** The arguments of the `Factory` call or `create` that is running. For `buildUp`, the instance. */
export const caller: { args: readonly unknown[] } = { args: [] };

/** Whether a member is exactly one argument. */
export function isParameter({ index, rest, field }: Member): boolean {
  return index !== undefined && !rest && !field;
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
export function construct(node: Node, values: readonly unknown[], args: readonly unknown[]): unknown {
  const provider = node.binding!.provider!;
  const parameters = node.members.every(isParameter) ? values : argumentsOf(node.members, values);
  if (parameters.length > MAX_ARGUMENTS)
    throw new Failure(
      overLimit(`${node.name} would get`, MAX_ARGUMENTS, 'arguments', 'take an array in place of the rest parameter.'),
    );
  if (provider.kind === 'class') return provider.existing ? args[0] : new provider.cls(...parameters);
  return provider.kind === 'factory'
    ? Reflect.apply(provider.fn, undefined, parameters)
    : (provider as { value: unknown }).value;
}

export function assertMade(node: Node, instance: unknown): void {
  if (instance !== undefined) return;
  throw new Failure({
    code: 'construction-failed',
    message: `the factory of ${node.name} returned undefined.`,
    fix: 'return the service. To say that there is none, return null.',
  });
}

export function assignProperties({ members, inputs }: Node, instance: unknown, values: readonly unknown[]): void {
  members.forEach(({ assign }, i) => assign?.(instance as object, values[i], inputs[i].kind === 'absent'));
}

export function runHook(node: Node, { run, async }: Hook, instance: unknown): unknown {
  const result = run(instance);
  if (async || result === instance || !isThenable(result)) return result;
  // This error takes the place of whatever it rejects with.
  result.then(undefined, () => undefined);
  throw new Failure({
    code: 'async-required',
    message: `an onActivate or initialize function of ${node.name} returned a promise, which nothing would await.`,
    fix: 'use .onActivateAsync(), and resolve with getAsync() or after start().',
  });
}
