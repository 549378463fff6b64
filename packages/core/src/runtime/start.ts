/** Builds singletons ahead of time. */
import type { ServiceStep, Step } from '../model/plan';
import { isSingleton } from '../model/steps';
import { AWAITS } from '../model/traits';
import { NONE } from '../model/types';
import { allInputs, eagerInputs, reach } from '../model/walk';
import { Attempt } from './attempt';
import { defer } from './deferred';
import { endScope, own } from './disposal';
import { assertBuildable, buildAndWait } from './entry';
import { assertOpen, toOneError } from './failure';
import { Run } from './interpreter';
import { cleanupOf, type Resource, type ScopeState } from './state';

/** Builds a step in exactly this scope, and awaits whatever that takes. */
export async function buildIn(scope: ScopeState, step: Step): Promise<void> {
  const attempt = new Attempt(scope);
  await attempt.outcome(buildFor(attempt, scope, step));
}

async function buildFor(attempt: Attempt, scope: ScopeState, step: Step): Promise<unknown> {
  assertOpen(scope);
  assertBuildable(step, scope);
  return buildAndWait(step, scope, new Run(defer, NONE, attempt));
}

/** `singletons` has each after those that it needs. */
export function buildSingletons(root: ScopeState, singletons: readonly ServiceStep[]): Promise<void> {
  const { isConcurrent, observer, inUse } = root.runtime;
  const attempt = new Attempt(root, true);
  // A failed start needs no undoing under an observer, since its app disposes the whole container.
  const build = !isConcurrent ? inTurn : observer || inUse ? atOnce : atOnceOrNotAtAll;
  return attempt.outcome(build(attempt, root, singletons));
}

async function inTurn(attempt: Attempt, root: ScopeState, singletons: readonly ServiceStep[]): Promise<void> {
  const run = new Run(defer);
  for (let i = 0; i < singletons.length; i++) {
    const step = singletons[i];
    assertOpen(root);
    assertBuildable(step, root);
    if (step.traits & AWAITS) await buildFor(attempt, root, step);
    else void run.build(step, root);
  }
}

async function atOnce(attempt: Attempt, root: ScopeState, singletons: readonly ServiceStep[]): Promise<void> {
  const outcomes = await Promise.allSettled(singletons.map((step) => buildFor(attempt, root, step)));
  const thrown = outcomes.flatMap((outcome) => (outcome.status === 'rejected' ? [outcome.reason] : []));
  if (!thrown.length) return;
  const others = attempt.others.splice(0);
  assertOpen(root);
  throw toOneError(root, [...thrown, ...others]);
}

/** If anything fails, it disposes and forgets what it has built, except what others have got in the meantime. */
async function atOnceOrNotAtAll(attempt: Attempt, root: ScopeState, singletons: readonly ServiceStep[]): Promise<void> {
  const { runtime } = root;
  const isNew = ({ home }: ServiceStep): boolean => home!.plan === runtime.plan && root.read(home!) === undefined;
  const fresh = [...reach(singletons, eagerInputs).keys()].filter(isSingleton).filter(isNew);
  const { resources } = cleanupOf(root);
  const earlier = new Set(resources.newestFirst());
  const inUse = (runtime.inUse = new Set());
  try {
    await atOnce(attempt, root, singletons).finally(() => (runtime.inUse = undefined));
  } catch (error) {
    if (root.isClosed) throw error;
    const kept = reach(inUse, allInputs);
    for (const step of fresh) if (!kept.has(step)) root.write(step.home!, undefined);
    delete root.extras?.index;
    const made = resources.newestFirst().filter((each) => !earlier.has(each) && !kept.has(each.subject as Step));
    await disposeSome(root, made.reverse())?.catch((failure: unknown) => {
      throw toOneError(root, [error, failure]);
    });
    throw error;
  }
}

/** Disposes some resources of a container that goes on. As those of a scope in it, its own disposal waits for them. */
function disposeSome(root: ScopeState, resources: readonly Resource[]): Promise<void> | undefined {
  const scope = root.spawn('scope');
  for (const resource of resources) {
    root.cleanup!.resources.remove(resource);
    own(scope, resource.subject, resource.instance, resource.dispose, resource.inner);
  }
  return endScope(scope);
}
