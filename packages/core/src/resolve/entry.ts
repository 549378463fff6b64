import type { TenonError } from '../diagnostics/error';
import { countFault } from '../checks/arguments';
import type { Node } from '../graph/node';
import { ALWAYS_AWAITS, NEEDS_OWNER, OUTER, SCOPED } from '../graph/traits';
import { eagerInputs, reach, wayTo } from '../graph/walk';
import { NONE, nameOf } from '../model/types';
import { ambientScope } from '../scope/ambient';
import { assertOpen, discard, disposedFault, giveUp, track } from '../scope/disposal';
import { isThenable } from '../scope/members';
import type { ScopeState } from '../scope/state';
import { unlessLooping } from '../scope/waiting';
import { Failure, asyncRequired, combine, originOf, refusal, toError } from './failure';
import { caller } from './instances';
import { Attempt, Run, type Defer } from './interpreter';
import { interpreted, specialise } from './specialise';
import { tuning, type Resolver } from './wiring';

/** A checked plan that can be called from outside: by `get`, or by a `Factory` and its kin. It throws only `TenonError`s. */
export class Entry {
  private resolver: Resolver;
  private readonly needsOwner: boolean;

  constructor(
    readonly node: Node,
    private readonly defer: Defer,
  ) {
    this.needsOwner = (node.traits & NEEDS_OWNER) !== 0;
    this.resolver = node.traits & ALWAYS_AWAITS ? (): never => refuseToWait(node) : this.warmingUp();
  }

  private warmingUp(): Resolver {
    const slow = interpreted(this.node, this.defer);
    let calls = 0;
    return (scope) => {
      if (calls++ < tuning.warmUp || scope.root.observer?.wantsTransients()) return slow(scope);
      return (this.resolver = specialise(this.node, this.defer))(scope);
    };
  }

  /** Resolves in exactly this scope. */
  getIn(scope: ScopeState): unknown {
    try {
      return this.resolver(scope);
    } catch (error) {
      throw toError(error);
    }
  }

  /** Resolves for the container itself. That is rare, and only the interpreter tells its observer. */
  getFor(root: ScopeState): unknown {
    try {
      if (this.node.traits & ALWAYS_AWAITS) refuseToWait(this.node);
      return interpreted(this.node, this.defer)(root);
    } catch (error) {
      throw toError(error);
    }
  }

  /** From a container, it resolves in the ambient scope, or else for the caller. */
  get(from: ScopeState): unknown {
    if (from.isScope) return this.getIn(from);
    const scope = this.needsOwner ? this.scopeFor(from) : from.root.spare;
    if (scope.kind !== 'loose') return this.getIn(scope);
    try {
      const result = this.getIn(scope);
      giveUp(scope);
      return result;
    } catch (error) {
      void discard(scope);
      throw error;
    }
  }

  /** With the arguments for its `Assisted` parameters. */
  call(from: ScopeState, args: readonly unknown[]): unknown {
    const outer = caller.args;
    caller.args = args;
    try {
      return this.get(from);
    } finally {
      caller.args = outer;
    }
  }

  /** Throws unless it takes this many arguments. `by` names the caller. */
  expect(count: number, by: string): this {
    const fault = count || this.node.assisted.length ? countFault(this.node, by, count) : undefined;
    if (fault) throw refusal(fault, [this.node]);
    return this;
  }

  /** `exact` keeps it from looking for an ambient scope. */
  async getAsync(
    from: ScopeState,
    args: readonly unknown[] = NONE,
    exact = false,
    attempt = new Attempt(),
  ): Promise<unknown> {
    const built = this.build(from, args, exact, attempt).catch((error: unknown) => {
      throw errorOf([error, ...attempt.others]);
    });
    const [result] = await (attempt.runs.size ? unlessLooping(built, attempt) : built);
    if (!isThenable(result)) return result;
    const name = nameOf(this.node.key);
    const message = `${name} has a "then" method, so a promise cannot deliver it.`;
    const fix = `use get(), after start() if it is asynchronous; or inject it; or ask for Lazy<${name}>.`;
    throw refusal({ code: 'thenable-service', message, fix }, [this.node]);
  }

  /** The result is in an array, so that no promise takes it for another promise. It may reject with a `Failure`. */
  async build(from: ScopeState, args: readonly unknown[], exact: boolean, attempt: Attempt): Promise<[unknown]> {
    assertOpen(from);
    const scope = exact || from.isScope ? from : this.scopeFor(from);
    const run = new Run(this.node, scope, args, attempt, this.defer);
    let landed!: () => void;
    // Before anything runs, since a factory can dispose the scope.
    track(scope, new Promise<void>((resolve) => (landed = resolve)), run);
    attempt.runs.add(run);
    try {
      const wait = run.advance();
      if (wait) await run.finish(wait);
      if (scope.isClosed) throw refusal(disposedFault(scope), [this.node]);
      if (scope.kind === 'loose') giveUp(scope);
      return [run.result];
    } catch (error) {
      if (scope.kind === 'loose') {
        scope.ledger!.runs!.clear();
        await discard(scope);
      }
      throw error;
    } finally {
      attempt.runs.delete(run);
      landed();
    }
  }

  private scopeFor({ root }: ScopeState): ScopeState {
    const scope = this.needsOwner ? ambientScope(root) : undefined;
    if (scope === undefined) return root.spawn('loose');
    if (!scope.isClosed) return scope;
    // Work that outlives its scope can still have what needs none.
    if (this.node.traits & (SCOPED | OUTER)) throw refusal(disposedFault(scope), [this.node]);
    return root.spawn('loose');
  }
}

/** The error for what the runs of an attempt threw. A failure that several of them met is in it once. */
export function errorOf(thrown: readonly unknown[]): TenonError {
  const distinct = new Map<unknown, unknown>();
  for (const each of thrown) {
    const origin = each instanceof Failure ? originOf(each) : each;
    if (!distinct.has(origin)) distinct.set(origin, each);
  }
  return combine([...distinct.values()].map(toError) as TenonError[]);
}

function refuseToWait(root: Node): never {
  const trail = reach([root], (node) => eagerInputs(node).filter(({ traits }) => traits & ALWAYS_AWAITS));
  const culprit = [...trail.keys()].find((node) => node.mustWait)!;
  throw refusal(asyncRequired(culprit), wayTo(culprit, trail));
}
