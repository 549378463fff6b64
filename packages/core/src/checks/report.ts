/** Runs the checks, and turns what they find into diagnostics: each fault once, by its shortest path. */
import type { Diagnostic } from '../diagnostics/diagnostic';
import { TenonError } from '../diagnostics/error';
import { isSuspicion, severityOf, toDiagnostic } from '../diagnostics/fault';
import { formatLocation } from '../diagnostics/format';
import { entryPoints, uncheckedGraph, type Graph } from '../graph/graph';
import type { Node } from '../graph/node';
import { pathOf } from '../graph/path';
import type { Planner } from '../graph/planner';
import { allInputs, reach, wayTo, type Trail } from '../graph/walk';
import { textOf } from '../model/types';
import { assistedArguments } from './arguments';
import { bareKeys } from './bare-keys';
import { captiveDependencies, captiveTransients } from './captive';
import { unreachableConditions } from './conditions';
import { cycles } from './cycles';
import { disposableTransients } from './disposable';
import { duplicates } from './duplicates';
import type { Check, Finding } from './finding';
import { planningFaults, planningNotes } from './planning';
import { shadowedBindings } from './shadowed';
import { shortCircuits } from './short-circuit';
import { tooManyDependencies } from './too-many';
import { tornLifetimes } from './torn';
import { unusedDecorators } from './unused-decorators';

/** These also run on the part of the graph that a resolve uses. */
const ON_RESOLVE: readonly Check[] = [
  planningFaults,
  cycles,
  captiveDependencies,
  assistedArguments,
  unreachableConditions,
];
const ON_VERIFY = [
  ...ON_RESOLVE,
  duplicates,
  bareKeys,
  planningNotes,
  tornLifetimes,
  shadowedBindings,
  shortCircuits,
  disposableTransients,
  unusedDecorators,
];
const ALL = [...ON_VERIFY, captiveTransients, tooManyDependencies];

/** Later faults get a short path and plain advice, or a report would take quadratic time. */
const IN_FULL = 100;
const SHORT_PATH = 4;
const SEVERITIES = ['error', 'warning', 'info'];
const ABOUT_LIFETIMES = ['captive-dependency', 'captive-transient', 'unreachable-condition', 'shadowed-binding'];

type Ids = (node: Node) => number | undefined;

/** Equal for findings of the same fault. */
export function faultId({ fault, at }: Finding): string {
  const isMissing = at && !at.binding && fault.code !== 'duplicate-binding';
  return fault.message + formatLocation(fault.location) + (isMissing ? textOf(at.key) : '');
}

function report(graph: Graph, checks: readonly Check[], idOf?: Ids): Diagnostic[] {
  const isSuppressed = ({ fault }: Finding): boolean =>
    !!fault.subjects?.some((each) => each?.suppressed.includes(fault.code));
  const findings = checks.flatMap((check) => [...check(graph)]).filter((finding) => !isSuppressed(finding));
  if (!findings.length) return [];

  const trail: Trail = findings.some(({ at }) => at) ? reach(entryPoints(graph), allInputs) : new Map();
  const nearness = new Map([...trail.keys()].map((node, i) => [node, i]));
  const distance = ({ at }: Finding): number => (at && nearness.get(at)) ?? Infinity;
  const nearest = new Map<string, Finding>();
  for (const finding of findings) {
    const known = nearest.get(faultId(finding));
    if (!known || distance(finding) < distance(known)) nearest.set(faultId(finding), finding);
  }
  const rank = ({ fault }: Finding): number => SEVERITIES.indexOf(isSuspicion(fault) ? 'info' : severityOf(fault.code));
  return [...nearest.values()]
    .sort((a, b) => rank(a) - rank(b))
    .map(({ fault, at, way }, i) => {
      const inFull = i < IN_FULL;
      const lead = at ? wayTo(at, trail, inFull ? Infinity : SHORT_PATH) : [];
      const rest = way && (inFull || fault.code !== 'captive-dependency') ? way().slice(at ? 1 : 0) : [];
      const path = pathOf([...lead, ...rest], ABOUT_LIFETIMES.includes(fault.code), idOf);
      const diagnostic = toDiagnostic({ ...fault, ...(inFull && fault.advise?.()) }, path);
      const isRaised = diagnostic.suspicion && graph.planner.catalog.settings.strict;
      return isRaised ? { ...diagnostic, severity: 'warning' } : diagnostic;
    });
}

export function diagnose(graph: Graph, idOf?: Ids): Diagnostic[] {
  return report(graph, ALL, idOf);
}

function refuse(graph: Graph, diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length) throw new TenonError(diagnostics);
  for (const node of graph.nodes) node.sound = true;
}

/** Throws if there is an error, or a warning that is neither suppressed nor `ignored`. */
export function verify(graph: Graph, ignored: readonly string[] = []): void {
  refuse(
    graph,
    report(graph, ON_VERIFY).filter(({ code, severity }) => severity !== 'info' && !ignored.includes(code)),
  );
}

/** Throws if there is an error in or under a node. */
export function checkForErrors(root: Node, planner: Planner): void {
  const graph = uncheckedGraph(root, planner);
  refuse(
    graph,
    report(graph, ON_RESOLVE).filter(({ severity }) => severity === 'error'),
  );
}
