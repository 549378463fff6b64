/** One container as an app of modules needs it: filled from outside, watched as it builds, and extended later. */
import type { Binding } from '../model/binding';
import type { Resolvable } from '../model/keys';
import { coreOf, isBound, isService, isTemplate } from '../model/steps';
import { OUTER, SCOPED } from '../model/traits';
import { first, isObject, unwrap } from '../model/types';
import { eagerInputs, reach, survey } from '../model/walk';
import { wholeGraph } from '../plan/graph';
import { liveGraph } from '../plan/live-graph';
import { dependency } from '../read/requests';
import { ambientScope } from '../runtime/ambient';
import type { Container } from './api';
import type { RootScope } from './container';
import { existsIn } from './controllers';
import { requestedType } from './entries';
import { checkDependency, rootOf } from './extensions';
import { faceOf } from './face';
import { KeyView } from './key-view';
import { Built, Service } from './services';

/** What a dependency would be. */
interface Preview {
  /** It is or holds something of a scope. */
  readonly isScoped: boolean;
  readonly isTransient: boolean;
  /** The bindings of all that is built with it. */
  readonly needs: readonly Binding[];
}

/** Hears of each new singleton, of each transient that one holds, and of other transients while it wants them. */
interface Observer {
  wantsTransients(): boolean;
  /**
   * Gets an object that nobody else has got yet, with what its constructor or factory was given. `canWait` says whether
   * the resolve would await a promise.
   */
  built(built: Built, inputs: readonly unknown[], canWait: boolean): Promise<void> | void;
}

export class ContainerHandle {
  private readonly root: RootScope;

  constructor(readonly container: Container) {
    this.root = rootOf(container);
  }

  add(binding: Binding): void {
    this.root.add(binding, 'a provider');
  }

  /** Whether a binding exists under the container's profiles. */
  admits(binding: Binding): boolean {
    return existsIn(this.container, binding);
  }

  /** Plans a dependency, with no check and no lock. */
  preview(request: Resolvable<unknown>): Preview {
    const step = this.root.preview().request(requestedType([request], 'get'));
    const service = isService(step) ? step : coreOf(step);
    return {
      isScoped: (step.traits & (SCOPED | OUTER)) !== 0,
      isTransient: isService(service) && service.lifetime === 'transient',
      needs: [...reach([step], eagerInputs).keys()].filter(isBound).map(({ binding }) => binding),
    };
  }

  /** Throws if what a dependency needs has an error. */
  check(request: Resolvable<unknown>): void {
    checkDependency(this.container, request);
  }

  /** Verifies, and gives the services, each after those that it needs. */
  services(): Service[] {
    const { steps } = liveGraph(this.root.verified());
    // In a loop, the one behind a Lazy or a Factory comes last.
    const ordered = survey(steps, undefined, eagerInputs).steps;
    return ordered.flatMap((step) => (isService(step) && !isTemplate(step) ? new Service(step, this.root) : []));
  }

  /** The keys whose collections its services take. */
  collectedKeys(): KeyView[] {
    const types = wholeGraph(this.root.preview()).steps.flatMap((step) => (isService(step) ? step.members : []));
    return types
      .map(({ type }) => unwrap(type))
      .filter(({ id }) => id === 'Array' || id === 'Iterable')
      .map((collection) => KeyView.of(dependency(unwrap(first(collection))), 'a collection'));
  }

  observe(observer: Observer): void {
    const { root } = this;
    root.runtime.observer = {
      wantsTransients: observer.wantsTransients,
      built: (step, instance, inputs, canWait): unknown =>
        isObject(instance) ? observer.built(new Built(new Service(step, root), instance), inputs, canWait) : undefined,
    };
  }

  /** Whether the ambient scope, or one around it, has this tag and has not ended. */
  isWithin(tag: string): boolean {
    let scope = ambientScope(this.root.runtime);
    while (scope && scope.tag !== tag) scope = scope.parent;
    return scope !== undefined && !scope.isClosed;
  }

  /** A child that counts as this container where the ambient scope is looked for, so that all such children share scopes. */
  extend(): ContainerHandle {
    const child = this.root.createChild();
    child.runtime.base = this.root.runtime;
    return new ContainerHandle(faceOf(child) as unknown as Container);
  }

  /** Bindings that stand for this container's own in its siblings. It goes on building and owning their instances. */
  lend(): Binding[] {
    this.root.lock();
    const { planner } = this.root;
    return planner.catalog
      .all()
      .filter(({ depth, borrowed }) => depth === planner.catalog.depth && !borrowed)
      .map((binding) => binding.with({ borrowed: { binding, planner }, onDispose: undefined }));
  }

  /** Leaves a child that owns nothing to the garbage collector. What it has handed out keeps working. */
  detach(): void {
    const { cleanup, parent } = this.root;
    if (!cleanup!.resources.last && !cleanup!.nested.last) parent!.cleanup!.nested.remove(cleanup!);
  }
}
