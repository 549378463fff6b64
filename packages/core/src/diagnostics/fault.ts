import type { SourceLocation } from '../model/metadata';
import { NONE } from '../model/types';
import type { Code, Diagnostic, PathStep } from './diagnostic';

/** A diagnostic before its path is known. */
export interface DiagnosticDraft {
  readonly code: Code;
  readonly message: string;
  readonly fix: string;
  readonly hints?: readonly string[];
  readonly location?: SourceLocation;
  /** The program may well mean it, whatever its code, so it fails only under `strict`. */
  readonly suspicion?: boolean;
}

const WARNINGS = [
  'torn-lifetime',
  'shadowed-binding',
  'undeclared-match',
  'short-circuit',
  'disposable-transient',
  'unused-decorator',
];
const SUSPICIONS = ['near-miss', 'unjudged-property', 'unset-property'];
const REMARKS = ['captive-transient', 'too-many-dependencies', ...SUSPICIONS];

export function severityOf(code: string): Diagnostic['severity'] {
  return WARNINGS.includes(code) ? 'warning' : REMARKS.includes(code) ? 'info' : 'error';
}

export function isSuspicion({ code, suspicion }: Pick<DiagnosticDraft, 'code' | 'suspicion'>): boolean {
  return suspicion ?? SUSPICIONS.includes(code);
}

/** Drops the other fields of the metadata record that a location is part of. */
export function plainLocation(at: SourceLocation | undefined): SourceLocation | undefined {
  return at && { file: at.file, line: at.line, column: at.column };
}

/** Leaves out what is `undefined`, so that the data equals its own JSON. */
export function compact<T extends object>(data: T): T {
  return Object.fromEntries(Object.entries(data).filter((entry) => entry[1] !== undefined)) as T;
}

export function toDiagnostic(draft: DiagnosticDraft, path: readonly PathStep[] = NONE): Diagnostic {
  const { code, message, fix, hints = [] } = draft;
  const location = plainLocation(draft.location ?? path.findLast((step) => step.location)?.location);
  const suspicion = isSuspicion(draft) || undefined;
  const severity = suspicion ? 'info' : severityOf(code);
  return compact({ code, severity, suspicion, message, path: [...path], location, hints, fix });
}
