/** Registrations that Tenon's other packages make apart from any container, such as the providers of a module. */
import { Binding, type Module } from '../model/binding';
import type { Dependency } from '../model/keys';
import { classType } from '../read/classes';
import { dependency, takeCall, toClass } from '../read/requests';
import { collectionBinding, serviceBinding, startBinding } from './bindings';
import { Builder, type Registry } from './builder';
import { requestFor } from './unregistered';

/** Each takes the arguments of the container's method for the same job. */
const STARTS = {
  provide: (args: unknown[]): Binding => serviceBinding('service', 'provide', args),
  append: (args: unknown[]): Binding => serviceBinding('element', 'append', args),
  collection: collectionBinding,
  decorate: (args: unknown[]): Binding => startBinding('decorator', 'decorate', args),
};

const NEVER_LOCKED: Registry = { assertUnlocked: () => undefined };

/** Gives the builder of a registration. Once that is finished, add its `binding` to a container, or a copy to each. */
export function startProvider(method: keyof typeof STARTS, args: unknown[], registry = NEVER_LOCKED): Builder {
  return new Builder(STARTS[method](args), registry);
}

/** Takes the arguments of `create()`, and asks for a new instance of that class as a provider of the module would get it. */
export function creationIn(module: Module, args: unknown[]): { binding: Binding; request: Dependency<unknown> } {
  const call = takeCall(args);
  const cls = toClass(args[0], 'create()', call);
  const provider = { kind: 'class', cls } as const;
  const binding = new Binding('service', classType(cls), call).with({ provider, lifetime: 'transient', module });
  return { binding, request: dependency(requestFor(binding)) };
}
