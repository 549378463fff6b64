// What `tenon check` prints for people, and for an editor's task.
import { readFileSync } from 'node:fs';
import { TenonError, type SourceLocation } from '@tenon/core';
import { groupBy } from '../group-by';
import type { Finding, Span } from '../root/protocol';
import { bySeverity, count, isFault, isRemark, placeOf, tally, visible } from '../text';
import { fromWorkingFolder } from './files';

export interface Style {
  /** The composition root, as the user wrote it. */
  readonly file: string;
  /** Remarks on the design are printed in full. */
  readonly remarks?: boolean;
  /** Each place has its end too, for an editor to underline. */
  readonly watch?: boolean;
}

const COLOURS = { error: 31, warning: 33, info: 36, clean: 32 };
const WIDEST_LINE = 140;

function paint(colour: keyof typeof COLOURS, text: string): string {
  const { NO_COLOR, TERM } = process.env;
  return process.stdout.isTTY && !NO_COLOR && TERM !== 'dumb' ? `\x1b[1;${COLOURS[colour]}m${text}\x1b[0m` : text;
}

/** The file of a `file:line:column` in a sentence. It follows "at" or a bracket, and can have spaces only in brackets. */
const FILE_IN_TEXT = /(?<=\(| at )[^()\0 ]+?(?=:\d+:\d+)|(?<=\()[^()\0]+?(?=:\d+:\d+\))/g;

/** A copy whose paths start from the working folder, and whose text cannot drive the terminal. */
function forTerminal(diagnostic: Finding, root: string): Finding {
  return JSON.parse(JSON.stringify(diagnostic), (key, value) => {
    if (typeof value !== 'string') return value;
    if (key === 'file') return visible(fromWorkingFolder(value, root));
    return visible(value.replace(FILE_IN_TEXT, (file) => fromWorkingFolder(file, root)));
  });
}

/** The first line of a span, with a mark under its part of it. */
function excerptOf({ file, line, column, endLine, endColumn }: Span, { severity }: Finding, root: string): string {
  const text = readFileSync(fromWorkingFolder(file, root), 'utf8')
    .replace(/^\uFEFF/, '')
    .split(/\r\n|[\r\n\u2028\u2029]/)[line - 1];
  const shown = (part: string): string => visible(part.replaceAll('\t', '  '));
  const end = endLine === line ? endColumn - 1 : text.trimEnd().length;
  const [lead, part, rest] = [
    text.slice(0, column - 1).trimStart(),
    text.slice(column - 1, end),
    text.slice(end).trimEnd(),
  ].map(shown);
  // A long line is cut around the span.
  const before = lead.length + part.length > WIDEST_LINE && lead.length > 40 ? `…${lead.slice(-40)}` : lead;
  const whole = before + part + rest;
  const cut = whole.length > WIDEST_LINE ? `${whole.slice(0, WIDEST_LINE)}…` : whole;
  const marks = '~'.repeat(Math.max(1, Math.min(part.length, WIDEST_LINE - before.length)));
  const gutter = String(line);
  return `  ${gutter} | ${cut}\n  ${' '.repeat(gutter.length)} | ${' '.repeat(before.length)}${paint(severity, marks)}`;
}

/** `file:line:column`. An editor's task needs `file:line:column-line:column`, even where the place is not known. */
export function placePrefix(at: SourceLocation | Span | undefined, { file, watch }: Style): string {
  if (!watch) return at ? placeOf(at) : file;
  const start = at ?? { file, line: 1, column: 1 };
  const { endLine = start.line, endColumn = start.column } = start as Partial<Span>;
  return `${placeOf(start)}-${endLine}:${endColumn}`;
}

function formatFinding(finding: Finding, style: Style): string {
  const { location, span, ...rest } = forTerminal(finding, style.file);
  const [headline, ...blocks] = new TenonError([rest]).message.split('\n\n');
  const excerpt = finding.span ? [excerptOf(finding.span, finding, style.file)] : [];
  const first = `${placePrefix(span ?? location, style)}: ${paint(rest.severity, rest.severity)}: ${headline}`;
  return [first, ...excerpt, ...blocks].join('\n\n');
}

function summariseRemarks(remarks: readonly Finding[]): string {
  const kinds = [...groupBy(remarks, ({ code }) => code)].map(([code, { length }]) => `${length} ${code}`);
  return `${count(remarks.length, 'remark')} on the design (${kinds.join(', ')}). Add --remarks to see ${remarks.length > 1 ? 'them' : 'it'}.`;
}

export function formatText(findings: readonly Finding[], style: Style): string {
  const hidden = style.remarks ? [] : findings.filter(isRemark);
  const shown = bySeverity(findings).filter((each) => style.remarks || !isRemark(each));
  const summary = paint(findings.some(isFault) ? 'error' : 'clean', `${tally(findings)}.`);
  const ending = hidden.length > 0 ? `${summariseRemarks(hidden)}\n${summary}` : summary;
  return [...shown.map((each) => formatFinding(each, style)), ending].join('\n\n');
}

/** One report for each set of profiles, with a heading. */
export function formatByProfiles(
  findings: readonly Finding[],
  sets: readonly (readonly string[])[],
  style: Style,
): string {
  const reports = sets.map((set) => {
    const own = findings.filter(({ profiles }) => profiles?.join() === set.join());
    return `With --profile ${visible(set.join())}:${own.length ? '\n\n' : ' '}${formatText(own, style)}`;
  });
  return reports.join('\n\n');
}

const MOST_UNCHECKED = 3;

/** The calls that Tenon saw and could not check. */
export function formatUnchecked(places: readonly SourceLocation[], { file }: Style): string {
  const first = places
    .slice(0, MOST_UNCHECKED)
    .map((at) => visible(placeOf({ ...at, file: fromWorkingFolder(at.file, file) })));
  const more = places.length > MOST_UNCHECKED ? ` and ${places.length - MOST_UNCHECKED} more` : '';
  return `Not checked, since only the run time knows the key: ${first.join(', ')}${more}.`;
}
