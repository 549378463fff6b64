import type { ServiceStep, Step } from '../model/plan';
import { isService, isSingleton } from '../model/steps';
import { OUTER, SCOPED } from '../model/traits';
import { heldInputs, reach } from '../model/walk';
import { declaresDisposer } from '../read/disposers';
import type { Check } from './finding';

function isDisposableTransient(step: Step): step is ServiceStep {
  return isService(step) && step.lifetime === 'transient' && declaresDisposer(step.binding);
}

/** A disposable transient that nothing in the graph gives an owner. */
export const disposableTransients: Check = ({ steps }, findings) => {
  const disposables = steps.filter(isDisposableTransient);
  if (disposables.length === 0) return;
  const needScope = steps.filter((step) => step.kind === 'Owned' || step.traits & (SCOPED | OUTER));
  const inScope = reach(needScope, (step) => (isSingleton(step) ? [] : step.inputs));
  const inSingleton = reach(steps.filter(isSingleton), heldInputs);
  const owned = new Set([...inScope.keys(), ...inSingleton.keys()].filter(isService).map(({ binding }) => binding));
  for (const service of disposables) {
    if (owned.has(service.binding)) continue;
    findings.push({ fault: { kind: 'disposable-transient', service, subjects: [service.binding] }, at: service });
  }
};
