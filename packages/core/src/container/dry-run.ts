/** Builds every service once, in a scope that is then disposed, and tells what failed. */
import type { Diagnostic } from '../diagnostics/diagnostic';
import { TenonError } from '../diagnostics/error';
import { SKIPPED } from '../explain/misuse/containers';
import { nameOfStep } from '../explain/names';
import type { Step } from '../model/plan';
import { coreOf, isSingleton, isTemplate } from '../model/steps';
import { eagerInputs, reach, reversed, type Edges, type Trail } from '../model/walk';
import type { WholeGraph } from '../plan/graph';
import { liveGraph } from '../plan/live-graph';
import { runIn } from '../runtime/ambient';
import { endScope } from '../runtime/disposal';
import { assertBuildable } from '../runtime/entry';
import { buildIn } from '../runtime/start';
import { EVERY_TAG, type ScopeState } from '../runtime/state';
import type { DryRunReport } from './settings';
import { culprits } from './host';

const isBuildable = (step: Step): boolean => (step.kind === 'class' || step.kind === 'factory') && !isTemplate(step);

class DryRun {
  private readonly built: Trail = new Map();
  private readonly skipped: { name: string; reason: string }[] = [];
  /** By their message. */
  private readonly failures = new Map<string, { diagnostic: Diagnostic; cause: unknown }>();
  /** What needs a service that has failed is not tried, or that one would run again for each of its consumers. */
  private readonly doomed = new Map<Step, TenonError>();

  constructor(
    private readonly scope: ScopeState,
    private readonly consumers: Edges,
  ) {}

  async build(step: Step): Promise<void> {
    if (this.built.has(step)) return;
    if (step.assisted.length) return this.skip(step, SKIPPED.assisted);
    try {
      if (this.doomed.has(step)) throw this.doomed.get(step);
      await runIn(this.scope, () => buildIn(this.scope, step));
      reach([step], eagerInputs, this.built);
    } catch (error) {
      this.fail(step, error as TenonError);
    }
  }

  private skip(step: Step, reason: string): void {
    this.skipped.push({ name: nameOfStep(step), reason });
  }

  private fail(step: Step, error: TenonError): void {
    const culprit = culprits.get(error);
    if (culprit && !this.doomed.has(culprit))
      for (const each of reach([culprit], this.consumers).keys()) this.doomed.set(each, error);
    const [diagnostic] = error.diagnostics;
    const { code, path, message } = diagnostic;
    if (code === 'missing-scope-value') this.skip(step, SKIPPED.scopeValue(path.at(-1)?.name));
    else if (!this.failures.has(message)) this.failures.set(message, { diagnostic, cause: error.cause });
  }

  /** Disposes the scope, and throws if anything has failed. */
  async finish(): Promise<DryRunReport> {
    let disposal: TenonError | undefined;
    await endScope(this.scope)?.catch((error: TenonError) => (disposal = error));
    const faults = [...this.failures.values()];
    const diagnostics = [...faults.map(({ diagnostic }) => diagnostic), ...(disposal?.diagnostics ?? [])];
    if (diagnostics.length)
      throw new TenonError(diagnostics, { ...(faults[0] && { cause: faults[0].cause }), errors: disposal?.errors });
    return { built: [...this.built.keys()].filter(isBuildable).length, skipped: this.skipped.reverse() };
  }
}

export async function dryRun(root: ScopeState, whole: WholeGraph): Promise<DryRunReport> {
  const { steps } = liveGraph(whole, (step) => !isSingleton(coreOf(step)));
  // Consumers come first, so that what they build is not built again by itself.
  const services = steps.filter(isBuildable).reverse();
  // A plan that is too large is refused here, before its parts are built one by one.
  for (const step of services) assertBuildable(step, root);
  const run = new DryRun(root.spawn('scope', EVERY_TAG), reversed(steps, eagerInputs));
  for (const step of services) await run.build(step);
  return run.finish();
}
