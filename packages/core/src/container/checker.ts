import { errorsIn, failuresIn, type Reported } from '../checks/report';
import { codeOf } from '../checks/codes';
import { TenonError } from '../diagnostics/error';
import { toDiagnostics } from '../explain/diagnostics';
import type { Step } from '../model/plan';
import { isBound } from '../model/steps';
import { SOUND } from '../model/traits';
import { NONE } from '../model/types';
import { survey } from '../model/walk';
import type { WholeGraph } from '../plan/graph';
import type { Planner } from '../plan/planner';

/** Sees to it that no step of a container runs before it has been checked, and that each is checked once. */
export class Checker {
  /** The services with no error in them or under them. Markers are left out, since each request makes new ones. */
  private readonly sound = new Set<Step>();
  private isVerified = false;

  constructor(
    private readonly planner: Planner,
    private readonly parent?: Checker,
  ) {}

  /** Throws if there is an error in or under a step. */
  check(root: Step): void {
    const { steps } = survey([root], this.isSound);
    this.accept(steps, errorsIn({ planner: this.planner, roots: [root], steps }));
  }

  /** Throws if the graph has an error, or a warning that is neither suppressed nor `ignored`. */
  verify(graph: WholeGraph, ignored: readonly string[] = NONE): void {
    if (this.isVerified) return;
    const failures = failuresIn(graph);
    const counted = failures.filter(({ fault }) => !ignored.includes(codeOf(fault)));
    this.accept(graph.steps, counted);
    this.isVerified = failures.length === 0;
  }

  private readonly isSound = (step: Step): boolean => {
    if (step.traits & SOUND) return true;
    return this.sound.has(step) || (this.parent !== undefined && this.parent.isSound(step));
  };

  private accept(steps: readonly Step[], faults: readonly Reported[]): void {
    if (faults.length > 0) throw new TenonError(toDiagnostics(faults));
    for (let i = 0; i < steps.length; i++) {
      if (!(steps[i].traits & SOUND) && isBound(steps[i])) this.sound.add(steps[i]);
    }
  }
}
