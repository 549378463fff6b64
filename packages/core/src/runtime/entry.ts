import { MAX_OBJECTS } from '../model/limits';
import type { ServiceStep, Step } from '../model/plan';
import { isService, isShared, mustWait } from '../model/steps';
import { ALWAYS_AWAITS, AWAITS, NEEDS_OWNER, OUTER, SCOPED } from '../model/traits';
import { NONE } from '../model/types';
import { eagerInputs, reach, wayTo } from '../model/walk';
import { ambientScope } from './ambient';
import { Attempt } from './attempt';
import { discard, leaveToCaller, track } from './disposal';
import { assertOpen, disposedFault, refusal, toError } from './failure';
import { tuning } from './generate';
import { caller } from './instances';
import { Run, interpret, type Defer } from './interpreter';
import { isThenable } from './members';
import { Specialiser } from './specialise';
import type { Resolver, ScopeState } from './state';

export function assertBuildable(step: Step, scope: ScopeState): void {
  if (step.size > MAX_OBJECTS) throw refusal(scope, { kind: 'too-many-objects', step }, [step]);
}

/** A checked step that can be called from outside: by `get`, or by a `Factory` and its kin. It throws no `Failure`. */
export class Entry {
  private resolver: Resolver;
  private readonly needsOwner: boolean;
  private makesDisposables: boolean | undefined;

  constructor(
    readonly step: Step,
    root: ScopeState,
    private readonly defer: Defer,
  ) {
    assertBuildable(step, root);
    this.needsOwner = (step.traits & NEEDS_OWNER) !== 0;
    let calls = 0;
    this.resolver = (scope): unknown => {
      const isCold =
        calls++ < tuning.warmUp || step.traits & ALWAYS_AWAITS || scope.runtime.observer?.wantsTransients();
      if (isCold) return this.interpret(scope);
      return (this.resolver = new Specialiser(root.runtime, defer).resolverOf(step))(scope);
    };
  }

  private interpret(scope: ScopeState): unknown {
    if (this.step.traits & ALWAYS_AWAITS) refuseToWait(this.step, scope);
    return interpret(this.step, scope, caller.args, this.defer);
  }

  /** Resolves in exactly this scope. */
  getIn(scope: ScopeState): unknown {
    try {
      return this.resolver(scope);
    } catch (error) {
      throw toError(scope, error);
    }
  }

  /** Resolves for the container itself. That is rare, and only the interpreter tells the container's observer. */
  getFor(root: ScopeState): unknown {
    try {
      return this.interpret(root);
    } catch (error) {
      throw toError(root, error);
    }
  }

  /** From a container, it resolves in the ambient scope, or else for the caller. */
  get(from: ScopeState): unknown {
    if (from.isScope) return this.getIn(from);
    const scope = this.needsOwner ? this.scopeFor(from, true) : from.runtime.idleCall;
    try {
      const result = this.resolver(scope);
      if (scope.cleanup !== undefined && scope.kind === 'call') leaveToCaller(scope.cleanup);
      return result;
    } catch (error) {
      if (scope.kind === 'call') void discard(scope);
      throw toError(scope, error);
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

  /** `exact` keeps it from looking for an ambient scope. */
  async getAsync(
    from: ScopeState,
    args: readonly unknown[] = NONE,
    exact = false,
    attempt = new Attempt(from),
  ): Promise<unknown> {
    assertOpen(from);
    const scope = exact || from.isScope ? from : this.scopeFor(from, this.needsOwner || this.mayDispose(from));
    const [result] = await attempt.outcome(buildAndWait(this.step, scope, new Run(this.defer, args, attempt)));
    if (isThenable(result)) throw refusal(from, { kind: 'thenable', step: this.step }, [this.step]);
    return result;
  }

  /** Whether a transient that it waits for is likely to need disposing. The ambient scope then has to wait too. */
  private mayDispose({ runtime }: ScopeState): boolean {
    const isLikely = (step: Step): boolean =>
      isService(step) &&
      !step.home &&
      (step.kind === 'factory' || !!step.binding.onDispose || runtime.host.declaresDisposer(step));
    const built = (step: Step): readonly Step[] => (isShared(step) ? NONE : eagerInputs(step));
    return (this.makesDisposables ??=
      !!(this.step.traits & AWAITS) && [...reach([this.step], built).keys()].some(isLikely));
  }

  private scopeFor({ runtime }: ScopeState, needsOwner: boolean): ScopeState {
    const scope = needsOwner ? ambientScope(runtime) : undefined;
    if (scope !== undefined) {
      if (!scope.isClosed) return scope;
      // Work that outlives its scope can still have what needs none.
      if (this.step.traits & (SCOPED | OUTER)) throw refusal(scope, disposedFault(scope), [this.step]);
    }
    return runtime.root.spawn('call');
  }
}

/** The result is in an array, so that no promise takes it for another promise. It may reject with a `Failure`. */
export async function buildAndWait(step: Step, scope: ScopeState, run: Run): Promise<[unknown]> {
  const { runs } = run.attempt!;
  // Before anything runs, since a factory can dispose the scope.
  const end = track(scope, run);
  runs.add(run);
  try {
    const wait = run.build(step, scope);
    if (wait) await wait;
    if (scope.isClosed) throw refusal(scope, disposedFault(scope), [step]);
    if (scope.kind === 'call') leaveToCaller(scope.cleanup!);
    return [run.value];
  } catch (error) {
    if (scope.kind === 'call') {
      scope.cleanup!.runs!.clear();
      await discard(scope);
    }
    throw error;
  } finally {
    runs.delete(run);
    end();
  }
}

/** Refuses before anything is built, with the way to a service that has to be awaited. */
function refuseToWait(root: Step, scope: ScopeState): never {
  const trail = reach([root], (step) => eagerInputs(step).filter(({ traits }) => traits & ALWAYS_AWAITS));
  const service = [...trail.keys()].find(mustWait) as ServiceStep;
  throw refusal(scope, { kind: 'must-wait', service }, wayTo(service, trail));
}
