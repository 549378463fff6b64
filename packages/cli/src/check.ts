import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import type { Diagnostic } from '@tenon/core';
import { formatDiagnostic } from '@tenon/core/internal';
import { UsageError } from './errors';
import { loadRoot, type RootOptions } from './root/load';
import { readSets } from './root/profiles';
import type { Finding } from './root/protocol';
import { bySeverity, isFault, placeOf, tally, visible } from './text';

const COLOURS = { error: 31, warning: 33, info: 36, clean: 32 };

function paint(colour: keyof typeof COLOURS, text: string): string {
  const { NO_COLOR, TERM } = process.env;
  return process.stdout.isTTY && !NO_COLOR && TERM !== 'dumb' ? `\x1b[1;${COLOURS[colour]}m${text}\x1b[0m` : text;
}

/** A location is relative to its project, and an editor starts from the working folder. */
function fromHere(file: string, root: string): string {
  for (let dir = dirname(resolve(root)); ; dir = dirname(dir)) {
    if (existsSync(join(dir, file))) return relative('.', join(dir, file));
    if (dir === dirname(dir)) return file;
  }
}

function forTerminal(diagnostic: Diagnostic, root: string): Diagnostic {
  return JSON.parse(JSON.stringify(diagnostic), (key, value) => {
    if (typeof value !== 'string') return value;
    if (key === 'file') return visible(fromHere(value, root));
    const text = value.replace(/(?<=\()[^()\0]+?(?=:\d+:\d+\))/g, (file) => fromHere(file, root));
    return visible(text);
  });
}

function formatText(diagnostics: readonly Diagnostic[], root: string): string {
  const blocks = bySeverity(diagnostics).map((diagnostic) => {
    const { location, ...rest } = forTerminal(diagnostic, root);
    return `${location ? placeOf(location) : root}: ${paint(rest.severity, rest.severity)}: ${formatDiagnostic(rest)}`;
  });
  return [...blocks, paint(diagnostics.some(isFault) ? 'error' : 'clean', `${tally(diagnostics)}.`)].join('\n\n');
}

/** One report for each set of profiles, with a heading. */
function formatSets(findings: readonly Finding[], sets: readonly (readonly string[])[], root: string): string {
  const reports = sets.map((set) => {
    const own = findings.filter(({ profiles }) => profiles?.join() === set.join());
    return `With --profile ${visible(set.join())}:${own.length ? '\n\n' : ' '}${formatText(own, root)}`;
  });
  return reports.join('\n\n');
}

export interface CheckOptions extends RootOptions {
  readonly format?: string;
  readonly strict?: boolean;
  /** The values of `--profile`. */
  readonly profiles?: readonly string[];
}

/** A strict container reports its suspicions in this way by itself. */
function strictly(diagnostic: Finding): Finding {
  return diagnostic.suspicion ? { ...diagnostic, severity: 'warning' } : diagnostic;
}

/** `tenon check`: prints every diagnostic of a composition root, and gives 1 if there is a fault among them. */
export async function check(options: CheckOptions): Promise<number> {
  const sets = options.profiles && readSets(options.profiles);
  const { diagnostics: found, failure } = await loadRoot(options, 'diagnostics', sets);
  if (!found) throw new UsageError(failure);
  const diagnostics = options.strict ? found.map(strictly) : found;
  if (failure) console.error(`tenon: ${options.file} threw these while it was loading, so there may be more.`);
  const ok = !diagnostics.some(isFault);
  if (options.format === 'json') console.log(JSON.stringify({ version: 1, ok, diagnostics }, null, 2));
  else if (sets && !failure) console.log(formatSets(diagnostics, sets, options.file));
  else console.log(formatText(diagnostics, options.file));
  return ok ? 0 : 1;
}
