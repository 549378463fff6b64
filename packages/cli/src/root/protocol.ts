import type { Diagnostic, GraphData } from '@tenon/core';

/** What the command asks of the process that loads a composition root. */
export interface Question {
  /** As the user wrote it. */
  readonly file: string;
  readonly wants: 'diagnostics' | 'graph';
  /** Where the answer goes. A file, since the loaded code can write to every stream. */
  readonly answerFile: string;
}

export interface Answer {
  readonly diagnostics?: readonly Diagnostic[];
  readonly graph?: GraphData;
  /** Why there is no container. It comes with `diagnostics` if faults in the wiring were thrown. */
  readonly failure?: string;
}
