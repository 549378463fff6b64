import ts from 'typescript';

/** What a build or a type check found. */
export interface Verdict {
  readonly errors: number;
  /** The diagnostics, as `tsc` prints them. */
  readonly report: string;
}

export function verdictOf(diagnostics: readonly ts.Diagnostic[], colour: boolean): Verdict {
  const format = colour ? ts.formatDiagnosticsWithColorAndContext : ts.formatDiagnostics;
  const host = { getCurrentDirectory: process.cwd, getCanonicalFileName: String, getNewLine: () => '\n' };
  return {
    errors: diagnostics.filter(({ category }) => category === ts.DiagnosticCategory.Error).length,
    report: format(diagnostics, host),
  };
}

export function combine(verdicts: readonly Verdict[]): Verdict {
  return {
    errors: verdicts.reduce((sum, { errors }) => sum + errors, 0),
    report: verdicts.map(({ report }) => report).join(''),
  };
}
