// Shared with the graph's page, so it uses nothing from Node.
import type { Diagnostic, SourceLocation } from '@tenon/core';

const KINDS = ['error', 'warning', 'suspicion', 'remark'];

/** A suspicion that has been made to fail is a warning. */
function kindOf({ severity, suspicion }: Diagnostic): string {
  if (severity !== 'info') return severity;
  return suspicion ? 'suspicion' : 'remark';
}

export const count = (n: number, noun: string): string => `${n.toLocaleString('en')} ${noun}${n === 1 ? '' : 's'}`;

export const placeOf = ({ file, line, column }: SourceLocation): string => `${file}:${line}:${column}`;

/** Spells out what would break a line, drive a terminal or reverse the text around it. */
export function visible(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069\ufffe\uffff]/gu, (character) =>
    character < ' '
      ? JSON.stringify(character).slice(1, -1)
      : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Whether it fails a check. */
export const isFault = ({ severity }: Diagnostic): boolean => severity !== 'info';

/** Whether it is a remark on the design, which never fails a check. */
export const isRemark = (diagnostic: Diagnostic): boolean => kindOf(diagnostic) === 'remark';

/** Errors, then warnings, then suspicions, then remarks. */
export const bySeverity = <T extends Diagnostic>(diagnostics: readonly T[]): T[] =>
  KINDS.flatMap((kind) => diagnostics.filter((each) => kindOf(each) === kind));

/** Such as `2 errors, 1 remark` or `No faults`. */
export function tally(diagnostics: readonly Diagnostic[]): string {
  const counts = KINDS.flatMap((kind) => {
    const { length } = diagnostics.filter((each) => kindOf(each) === kind);
    return length > 0 ? [count(length, kind)] : [];
  });
  return [...(diagnostics.some(isFault) ? [] : ['No faults']), ...counts].join(', ');
}
