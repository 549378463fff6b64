import type { Diagnostic, GraphData, SourceLocation } from '@tenon/core';

/** What the command asks of the process that loads a composition root. */
export interface Question {
  /** As the user wrote it. */
  readonly file: string;
  readonly wants: 'diagnostics' | 'graph';
  /** The sets of profiles to diagnose under, in place of the root's own. */
  readonly profiles?: readonly (readonly string[])[];
  /** Holds the calls that the compiler saw, which are too many for an argument. */
  readonly usesFile?: string;
  /** Where the answer goes. A file, since the loaded code can write to every stream. */
  readonly answerFile: string;
}

/** A stretch of source. Its end is the place after its last character. */
export interface Span extends SourceLocation {
  readonly endLine: number;
  readonly endColumn: number;
}

export interface Finding extends Diagnostic {
  /** The parameter, property, registration or call to edit. */
  readonly span?: Span;
  /** The set that it was found under, if the question had some. */
  readonly profiles?: readonly string[];
}

export interface Answer {
  readonly diagnostics?: readonly Finding[];
  readonly graph?: GraphData;
  /** Why there is no container. It comes with `diagnostics` if faults in the wiring were thrown. */
  readonly failure?: string;
}
