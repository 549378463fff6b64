/** What Tenon's other packages may know of a planned service, and of an instance of one. */
import { locationOf, nameOfStep } from '../explain/names';
import type { Binding } from '../model/binding';
import type { Lifetime } from '../model/keys';
import type { SourceLocation } from '../model/metadata';
import type { ServiceStep } from '../model/plan';
import { identityOf, isObject } from '../model/types';
import { dataOf, isClass } from '../read/classes';
import { runOutside } from '../runtime/ambient';
import { forwardsTo, hasMember, isThenable } from '../runtime/members';
import { buildIn } from '../runtime/start';
import type { RootScope } from './container';
import { isBuilt } from './extensions';

export class Service {
  constructor(
    private readonly step: ServiceStep,
    private readonly root: RootScope,
  ) {}

  /** The same for each description of one service. */
  get id(): object {
    return this.step;
  }

  get binding(): Binding {
    return this.step.binding;
  }

  get lifetime(): Lifetime {
    return this.step.lifetime;
  }

  get name(): string {
    return nameOfStep(this.step);
  }

  get location(): SourceLocation | undefined {
    return locationOf(this.step);
  }

  /** It is a singleton that a parent or a lender keeps. */
  get isInherited(): boolean {
    return this.step.lifetime === 'singleton' && this.step.home!.plan !== this.root.planner.plan;
  }

  /** Whether the class that it builds, or the class that is its key, has a member. */
  declares(member: string): boolean {
    const type = this.binding.cls ?? identityOf(this.binding.key);
    return isClass(type) && (member in type.prototype || !!dataOf(type)?.members?.some(([name]) => name === member));
  }

  /** Builds a singleton, unless it is there already, and awaits whatever that takes. */
  async build(): Promise<void> {
    if (!isBuilt(this.step, this.root)) await buildIn(this.root, this.step);
  }
}

/** A new instance. Its methods never read a name on the off chance, since a Proxy may throw at that, or answer every name. */
export class Built {
  constructor(
    readonly service: Service,
    readonly instance: object,
  ) {}

  has(method: string): boolean {
    return hasMember(this.instance, method) || this.service.declares(method);
  }

  /** Whether it is a Proxy of `inner` or inherits from it, so that a call of this method reaches that of `inner`. */
  forwardsTo(inner: unknown, method: string): boolean {
    return isObject(inner) && forwardsTo(this.instance, inner, method);
  }

  /**
   * Calls a method, if it is one, and gives its result if that is a thenable. No scope is ambient, so the timers that it
   * starts keep none.
   */
  call(method: string, args: readonly unknown[]): PromiseLike<unknown> | undefined {
    return runOutside(() => {
      const member: unknown = Reflect.get(this.instance, method);
      const result: unknown = typeof member === 'function' ? Reflect.apply(member, this.instance, args) : undefined;
      return isThenable(result) ? result : undefined;
    });
  }
}
