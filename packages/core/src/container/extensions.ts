/** What Tenon's other packages need of containers and scopes, beyond the public API. */
import type { Code } from '../diagnostics/diagnostic';
import { createError } from '../diagnostics/error';
import type { Node } from '../graph/node';
import { AWAITS } from '../graph/traits';
import { eagerInputs, reach, survey } from '../graph/walk';
import type { Binding } from '../model/binding';
import type { Lifetime, Resolvable } from '../model/keys';
import type { SourceLocation } from '../model/metadata';
import { kindOf } from '../read/requests';
import { ambientScope, runIn } from '../scope/ambient';
import { Attempt } from '../resolve/interpreter';
import { unlessLooping } from '../scope/waiting';
import { countHolds, onRelease } from '../scope/holds';
import { BUILDING, type ScopeState } from '../scope/state';
import type { Container, Scope } from './api';
import type { RootScope } from './container';
import { requestedType } from './entries';
import { Container as Face, ROOT, faceOf } from './face';
import { buildFor } from './start';

export function rootOf(container: Container): RootScope {
  if (container instanceof Face) return container[ROOT];
  throw createError(
    'invalid-registration',
    `a container was expected, and this is ${kindOf(container)}.`,
    'pass a Container.',
  );
}

export function addBinding(container: Container, binding: Binding): void {
  rootOf(container).add(binding, 'a provider');
}

/** Throws if what a dependency needs has an error. `async` says whether it may need `getAsync`. */
export function checkDependency(container: Container, request: Resolvable<unknown>): { async: boolean } {
  const { node } = rootOf(container).lock().find([request], 'getAsync');
  const isPending = (each: Node): boolean => (each.traits & AWAITS) !== 0 && instanceOf(each) === undefined;
  const pending = reach([node].filter(isPending), (each) => eagerInputs(each).filter(isPending));
  return { async: [...pending.keys()].some((each) => each.isAsync) };
}

/** The instance of a singleton that has been built. */
function instanceOf({ lifetime, cell }: Node): unknown {
  return lifetime === 'singleton' && cell!.value !== BUILDING ? cell!.value : undefined;
}

/** What other packages may know of a planned service. */
export interface Service {
  /** The same for each description of one service. */
  readonly id: object;
  readonly binding: Binding;
  readonly lifetime: Lifetime;
  readonly name: string;
  readonly location: SourceLocation | undefined;
  /** It is a singleton that a parent or a lender keeps. */
  readonly isInherited: boolean;
}

function describe(node: Node, root: RootScope): Service {
  return {
    id: node,
    binding: node.binding!,
    lifetime: node.lifetime!,
    get name(): string {
      return node.name;
    },
    get location(): SourceLocation | undefined {
      return node.location;
    },
    isInherited: node.lifetime === 'singleton' && node.cell!.planner.home !== root,
  };
}

/** Builds a singleton, unless it is there already, and awaits whatever that takes. */
export async function buildSingleton(container: Container, { id }: Service): Promise<void> {
  if (instanceOf(id as Node) !== undefined) return;
  const attempt = new Attempt();
  await unlessLooping(buildFor(rootOf(container), id as Node, attempt), attempt);
}

/** A new instance, which nobody has got yet. */
export interface Built {
  readonly service: Service;
  readonly instance: unknown;
  /** What its constructor or factory was given. */
  readonly inputs: readonly unknown[];
  /** Whether the resolve would await a promise. */
  readonly canWait: boolean;
}

/** Tells of each new singleton, of each transient that one holds, and of other transients while they are wanted. */
export function observe(
  container: Container,
  observer: { wantsTransients(): boolean; built(built: Built): Promise<void> | void },
): void {
  const root = rootOf(container);
  root.observer = {
    wantsTransients: observer.wantsTransients,
    built: (node, instance, inputs, canWait): unknown =>
      observer.built({ service: describe(node, root), instance, inputs, canWait }),
  };
}

/** A child that counts as its parent where the ambient scope is looked for, so that all such children share scopes. */
export function extend(container: Container): Container {
  const host = rootOf(container);
  const child = host.createChild();
  child.host = host;
  return faceOf(child) as unknown as Container;
}

/** Bindings that stand for a container's own in its siblings. It goes on building and owning their instances. */
export function lend(lender: Container): Binding[] {
  const root = rootOf(lender);
  root.lock();
  const { planner } = root;
  return planner.catalog
    .all()
    .filter(({ depth, borrowed }) => depth === planner.catalog.depth && !borrowed)
    .map((binding) => binding.with({ borrowed: { binding, planner }, onDispose: undefined }));
}

/** Leaves a child that owns nothing to the garbage collector. What it has handed out keeps working. */
export function detach(container: Container): void {
  const root = rootOf(container);
  if (!root.ledger!.owned.size && !root.ledger!.nested.size) root.parent!.ledger!.nested.delete(root);
}

/** The ambient scope of a container or the nearest one around it that has a tag, unless that has ended. */
export function openScopeTagged(container: Container, tag: string): Scope | undefined {
  let scope = ambientScope(rootOf(container));
  while (scope && scope.tag !== tag) scope = scope.parent;
  return scope?.isClosed ? undefined : (scope as Scope | undefined);
}

/** Verifies, and gives the services, each after those that it needs. */
export function servicesOf(container: Container): Service[] {
  const root = rootOf(container);
  const { nodes } = root.verified();
  // In a loop, the one behind a Lazy or a Factory comes last.
  return survey(nodes, undefined, eagerInputs)
    .nodes.filter((node) => node.lifetime && !node.template)
    .map((node) => describe(node, root));
}

/** Plans a dependency, with no check and no lock. */
export function previewOf(container: Container, request: Resolvable<unknown>): Node {
  return rootOf(container)
    .preview()
    .request(requestedType([request], 'get'));
}

export function verifyExcept(container: Container, ignored: readonly Code[]): void {
  rootOf(container).verified(ignored);
}

/** As `scope.run`, but for a disposed scope too: it is then a resolve in `fn` that fails. */
export function enterScope<R>(scope: Scope, fn: () => R): R {
  return runIn(scope as unknown as ScopeState, fn);
}

export function holdsOn(scope: Scope): number {
  return countHolds(scope as unknown as ScopeState);
}

/** Calls back each time that the last hold on a scope is released. */
export function watchHolds(scope: Scope, callback: () => void): void {
  onRelease(scope as unknown as ScopeState, callback);
}
