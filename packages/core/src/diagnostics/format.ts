import type { SourceLocation } from '../model/metadata';
import type { Diagnostic, PathStep } from './diagnostic';

/** How many steps of a long path are printed at each end. The `path` of the diagnostic has them all. */
const PATH_ENDS = 6;
const MAX_PRINTED = 50;

function formatLocation(at: SourceLocation | undefined): string {
  return at ? `${at.file}:${at.line}:${at.column}` : '';
}

/** ` (file:line:column)`, or nothing if the place is unknown. */
export function aside(at: SourceLocation | undefined): string {
  return at ? ` (${formatLocation(at)})` : '';
}

/** `a, b and c`, cut short if there are many. */
export function list(items: readonly string[]): string {
  const shown = items.length > 8 ? [...items.slice(0, 7), `${items.length - 7} more`] : items;
  return shown.length < 2 ? shown.join() : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

export function count(n: number, noun: string): string {
  return `${n} ${noun}${n === 1 ? '' : 's'}`;
}

/** The first line of what was thrown. */
export function summarise(error: unknown): string {
  const message = typeof error === 'string' ? error : (error as Error | undefined)?.message;
  return typeof message === 'string' ? message.split('\n', 1)[0].slice(0, 300) : 'a value that is not an Error';
}

function formatPath(path: readonly PathStep[]): string[] {
  const hidden = path.length - 2 * PATH_ENDS;
  const steps: readonly PathStep[] =
    hidden > 1 ? [...path.slice(0, PATH_ENDS), { name: `… ${hidden} more` }, ...path.slice(-PATH_ENDS)] : path;
  const names = steps.map((step, i) => (i ? `${'   '.repeat(i - 1)}└─ ` : '') + step.name);
  const width = Math.max(...names.map((name) => name.length));
  return steps.map((step, i) =>
    [names[i].padEnd(width), formatLocation(step.location), step.note, step.member].filter(Boolean).join('   '),
  );
}

/** The text of one diagnostic in the message of an error. */
function formatDiagnostic({ code, message, path, location, hints, fix }: Diagnostic): string {
  const place = formatLocation(location);
  const where = formatPath(path);
  if (place && !path.some((step) => formatLocation(step.location) === place)) where.push(`at ${place}`);
  const blocks = [where, [...hints, `Fix: ${fix}`]].filter((lines) => lines.length);
  const indented = blocks.map((lines) => lines.map((line) => `  ${line.trimEnd()}`).join('\n'));
  return [`${code}: ${message}`, ...indented].join('\n\n');
}

export function formatReport(diagnostics: readonly Diagnostic[]): string {
  const parts = diagnostics.slice(0, MAX_PRINTED).map(formatDiagnostic);
  if (diagnostics.length > 1) parts.unshift(`found ${diagnostics.length} faults.`);
  if (diagnostics.length > MAX_PRINTED) parts.push(`… and ${diagnostics.length - MAX_PRINTED} more in .diagnostics.`);
  return parts.join('\n\n');
}
