/** Runs the checks, and reports each fault once, by its shortest path. */
import type { Diagnostic } from '../diagnostics/diagnostic';
import type { Fault } from '../model/faults';
import type { Step } from '../model/plan';
import { allInputs, reach, wayTo, type Trail } from '../model/walk';
import { entryPoints, type Graph, type WholeGraph } from '../plan/graph';
import { assistedArguments } from './arguments';
import { bareKeys } from './bare-keys';
import { captiveDependencies, captiveTransients } from './captive';
import { codeOf, isSuspicion, severityIn } from './codes';
import { unreachableConditions } from './conditions';
import { cycles } from './cycles';
import { disposableTransients } from './disposable';
import { duplicates } from './duplicates';
import { faultId } from './fault-id';
import type { Check, Finding, WholeCheck } from './finding';
import { passedServices, twoSpellings } from './near-misses';
import { withoutConsequences } from './one-cause';
import { planningFaults, planningNotes, planningSuspicions, unregisteredSuspicions } from './planning';
import { outrankedBindings, shadowedBindings } from './shadowed';
import { shortCircuits } from './short-circuit';
import { tooManyDependencies } from './too-many';
import { tornLifetimes } from './torn';
import { unusedDecorators } from './unused-decorators';

const ERRORS: readonly Check[] = [
  planningFaults,
  cycles,
  captiveDependencies,
  assistedArguments,
  unreachableConditions,
];
const ON_RESOLVE: readonly Check[] = [...ERRORS, unregisteredSuspicions];
const FAILING: readonly WholeCheck[] = [
  ...ERRORS,
  duplicates,
  bareKeys,
  planningNotes,
  tornLifetimes,
  shadowedBindings,
  shortCircuits,
  disposableTransients,
  unusedDecorators,
];
const STRICT: readonly WholeCheck[] = [...FAILING, planningSuspicions, passedServices, twoSpellings, outrankedBindings];
const ALL: readonly WholeCheck[] = [...STRICT, captiveTransients, tooManyDependencies];

/** Later faults get a short path and plain advice, or a report would take quadratic time. */
const IN_FULL = 100;
const SHORT_PATH = 4;
const SEVERITIES = ['error', 'warning', 'info'];

/** A fault as it is reported. */
export interface Reported {
  readonly fault: Fault;
  readonly severity: Diagnostic['severity'];
  readonly suspicion: boolean;
  /** From an entry point to the fault. */
  readonly way: readonly Step[];
  /** It is one of the first, which are worth a search for the best advice. */
  readonly inFull: boolean;
}

/** What fails a resolve of a part of a graph. */
export function errorsIn(graph: Graph): Reported[] {
  return report(
    graph,
    ON_RESOLVE,
    (severity, fault) => severity === 'error' || (severity === 'warning' && isSuspicion(fault)),
  );
}

/** What fails `verify()`. */
export function failuresIn(graph: WholeGraph): Reported[] {
  return report(graph, graph.planner.catalog.settings.strict ? STRICT : FAILING, (severity) => severity !== 'info');
}

export function allFaultsIn(graph: WholeGraph): Reported[] {
  return report(graph, ALL, () => true);
}

function isSuppressed(fault: Fault): boolean {
  return fault.subjects?.some((binding) => binding?.suppressed.includes(codeOf(fault))) ?? false;
}

function report<G extends Graph>(
  graph: G,
  checks: readonly ((graph: G, findings: Finding[]) => void)[],
  counts: (severity: Diagnostic['severity'], fault: Fault) => boolean,
): Reported[] {
  const all: Finding[] = [];
  for (let i = 0; i < checks.length; i++) checks[i](graph, all);
  if (all.length === 0) return [];

  const severityOf = ({ fault }: Finding): Diagnostic['severity'] =>
    severityIn(fault, graph.planner.catalog.settings.strict);
  const findings = withoutConsequences(all).filter(
    (finding) => !isSuppressed(finding.fault) && counts(severityOf(finding), finding.fault),
  );
  const trail: Trail = findings.some(({ at }) => at) ? reach(entryPoints(graph), allInputs) : new Map();
  return nearestOfEach(findings, trail)
    .sort((a, b) => SEVERITIES.indexOf(severityOf(a)) - SEVERITIES.indexOf(severityOf(b)))
    .map((finding, i) => {
      const { fault } = finding;
      const inFull = i < IN_FULL;
      const way = wayOf(finding, trail, inFull);
      return { fault, severity: severityOf(finding), suspicion: isSuspicion(fault), way, inFull };
    });
}

/** Of the findings of one fault, this keeps the one that is nearest to an entry point. */
function nearestOfEach(findings: readonly Finding[], trail: Trail): Finding[] {
  const order = new Map([...trail.keys()].map((step, i) => [step, i]));
  const distanceOf = ({ at }: Finding): number => (at && order.get(at)) ?? Infinity;
  const nearest = new Map<string, Finding>();
  for (const finding of findings) {
    const id = faultId(finding.fault);
    const known = nearest.get(id);
    if (!known || distanceOf(finding) < distanceOf(known)) nearest.set(id, finding);
  }
  return [...nearest.values()];
}

function wayOf({ fault, at, way }: Finding, trail: Trail, inFull: boolean): Step[] {
  const lead = at ? wayTo(at, trail, inFull ? Infinity : SHORT_PATH) : [];
  // Thousands of singletons can each hold a chain of thousands.
  if (!way || (!inFull && fault.kind === 'captive')) return lead;
  return [...lead, ...way().slice(at ? 1 : 0)];
}
