/** Requests for classes and functions that are in no container. */
import { Binding, type Callback, type Class } from '../model/binding';
import type { ClassKey, Dependency } from '../model/keys';
import type { CallData, TypeData } from '../model/metadata';
import { classType } from '../read/classes';
import { dependency, toTypes } from '../read/requests';

export function requestFor(binding: Binding): TypeData {
  return { id: 'binding', value: binding };
}

/** Builds a class with the lifetime that it states, or else the longest one that is safe. Make it once for each class. */
export function unregisteredClass<T>(cls: new (...args: never) => T, call?: CallData): Dependency<T> {
  const provider = { kind: 'class', cls: cls as unknown as Class } as const;
  return dependency(
    requestFor(new Binding('service', classType(provider.cls), call).with({ provider, longestSafeLifetime: true })),
  );
}

/** Calls a function with its dependencies, as a transient. `label` names it in messages. Make it once for each function. */
export function unregisteredFactory<T>(
  fn: (...args: never) => T,
  deps: readonly unknown[] | undefined,
  call: CallData | undefined,
  label: string,
): Dependency<T> {
  const provider = {
    kind: 'factory',
    fn: fn as Callback,
    async: false,
    call,
    deps: deps && toTypes(deps, label, call),
  } as const;
  return dependency(
    requestFor(new Binding('service', { id: 'binding', name: label }, call).with({ provider, lifetime: 'transient' })),
  );
}

/** Gives a part of a service. The part belongs to the service, so it is not disposed, even if it has a disposer. */
export function unregisteredPart<T, P>(key: ClassKey<T>, pick: (whole: T) => P, label: string): Dependency<P> {
  const provider = { kind: 'factory', fn: pick as Callback, async: false, deps: toTypes([key], label) } as const;
  const changes = { provider, lifetime: 'transient', externallyOwned: true } as const;
  return dependency(requestFor(new Binding('service', { id: 'binding', name: label }, undefined).with(changes)));
}

/** For `create`, or with `existing` for `buildUp`. */
export function oneOff(
  provider: Extract<Binding['provider'], { kind: 'class' }>,
  call: CallData | undefined,
): TypeData {
  const changes = { provider, lifetime: 'transient', externallyOwned: !!provider.existing } as const;
  return requestFor(new Binding('service', classType(provider.cls), call).with(changes));
}
