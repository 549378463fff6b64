// Shared with the graph's page, so it uses nothing from Node.
import type { Diagnostic, SourceLocation } from '@tenon/core';

const SEVERITIES = { error: 'error', warning: 'warning', info: 'remark' } as const;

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

/** Errors, then warnings, then remarks. */
export const bySeverity = (diagnostics: readonly Diagnostic[]): Diagnostic[] =>
  Object.keys(SEVERITIES).flatMap((level) => diagnostics.filter(({ severity }) => severity === level));

/** Such as `2 errors, 1 remark` or `No faults`. */
export function tally(diagnostics: readonly Diagnostic[]): string {
  const counts = Object.entries(SEVERITIES).flatMap(([level, noun]) => {
    const { length } = diagnostics.filter(({ severity }) => severity === level);
    return length > 0 ? [count(length, noun)] : [];
  });
  return [...(diagnostics.some(isFault) ? [] : ['No faults']), ...counts].join(', ');
}
