/** Turns faults into the diagnostics that users read. */
import { codeOf, isSuspicion, severityIn } from '../checks/codes';
import type { Reported } from '../checks/report';
import type { Diagnostic } from '../diagnostics/diagnostic';
import { TenonError } from '../diagnostics/error';
import { toDiagnostic } from '../diagnostics/fault';
import type { Fault } from '../model/faults';
import type { Step } from '../model/plan';
import { NONE } from '../model/types';
import { CHOICES } from './choices';
import { pathOf, type NodeIds } from './path';
import { PROPERTIES } from './properties';
import { READING } from './reading';
import { REGISTRATIONS } from './registrations';
import { STRUCTURE } from './structure';
import type { Wording, Wordings } from './wording';

const WORDINGS: Wordings<Fault> = {
  ...REGISTRATIONS,
  ...CHOICES,
  ...STRUCTURE,
  ...READING,
  ...PROPERTIES,
};

/** The paths of these faults show the lifetime of each service. */
const ABOUT_LIFETIMES: readonly Fault['kind'][] = ['captive', 'captive-transient', 'unreachable-condition', 'shadowed'];

function diagnosticOf({ fault, severity, suspicion, way, inFull }: Reported, idOf?: NodeIds): Diagnostic {
  const word = WORDINGS[fault.kind] as (fault: Fault, inFull: boolean) => Wording;
  const path = pathOf(way, ABOUT_LIFETIMES.includes(fault.kind), idOf);
  return { ...toDiagnostic({ code: codeOf(fault), ...word(fault, inFull), suspicion }, path), severity };
}

export function toDiagnostics(faults: readonly Reported[], idOf?: NodeIds): Diagnostic[] {
  return faults.map((each) => diagnosticOf(each, idOf));
}

/** The error for a fault that is met outside the checks. */
export function errorOf(fault: Fault, way: readonly Step[] = NONE): TenonError {
  const reported = { fault, severity: severityIn(fault, false), suspicion: isSuspicion(fault), way, inFull: true };
  return new TenonError([diagnosticOf(reported)]);
}
