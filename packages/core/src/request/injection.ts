import type { Container } from '../container/api';
import type { Constructor, Resolvable } from '../model/keys';
import type { SourceLocation } from '../model/metadata';
import { checkDependency, toClass, toFunction, unregisteredClass, unregisteredFactory, type CallData } from './core';
import type { OpenScope } from './exchange';
import { toContainer } from './options';

/** What a handler needs from a request's scope. It is made once for each route, so that start-up can check it. */
export class Injection<T> {
  readonly #dependency: Resolvable<T>;
  readonly #isAsync = new WeakMap<Container, boolean>();

  /** For a key or a dependency. */
  constructor(dependency: Resolvable<T>) {
    this.#dependency = dependency;
  }

  /**
   * Gives what a function returns when it is called with its dependencies. Those are `deps`, or else the types of its
   * parameters, which are in the `call` from {@link takeCall}. `name` stands for the function in messages.
   */
  static ofFunction<T = unknown>(fn: unknown, deps: unknown, name: string, call?: SourceLocation): Injection<T> {
    const factory = toFunction<() => T>(fn, name, call);
    return new Injection(unregisteredFactory(factory, deps as unknown[] | undefined, call as CallData, name));
  }

  /**
   * Gives an instance of a class that has no registration, with the lifetime that it states or else the longest that is
   * safe. `name` stands for the argument in the message if it is not a class.
   */
  static ofClass<T>(cls: Constructor<T>, name: string, call?: SourceLocation): Injection<T> {
    toClass(cls, name, call);
    return new Injection(unregisteredClass(cls, call as CallData));
  }

  /** Throws if the container cannot supply it, and says whether it has to be awaited there. It builds nothing. */
  check(container: Container): boolean {
    let isAsync = this.#isAsync.get(container);
    if (isAsync === undefined) {
      isAsync = checkDependency(toContainer(container, 'the argument of check()'), this.#dependency).async;
      this.#isAsync.set(container, isAsync);
    }
    return isAsync;
  }

  /** Resolves it in a request's scope, and gives what `use` makes of it. That is a promise if a dependency is async. */
  resolve<R>({ scope, container }: OpenScope, use: (value: T) => R): R | Promise<Awaited<R>> {
    if (!this.check(container)) return use(scope.get(this.#dependency));
    return scope.getAsync(this.#dependency).then(use) as Promise<Awaited<R>>;
  }
}
