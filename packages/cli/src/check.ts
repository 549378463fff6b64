import type { CheckedProject, Uses } from '@tenon/compiler/internal';
import { formatByProfiles, formatText, formatUnchecked, type Style } from './check/report';
import { withSpans } from './check/spans';
import { UsageError } from './errors';
import { checkRootPaths, isCompiled, loadRoot, type RootOptions } from './root/load';
import { readProfileSets } from './root/profiles';
import type { Finding } from './root/protocol';
import { isFault } from './text';

export interface CheckOptions extends RootOptions, Style {
  readonly format?: string;
  readonly strict?: boolean;
  /** The values of `--profile`. */
  readonly profiles?: readonly string[];
}

/** Makes a suspicion a warning, as a strict container does by itself. */
function asStrict(diagnostic: Finding): Finding {
  return diagnostic.suspicion ? { ...diagnostic, severity: 'warning' } : diagnostic;
}

async function usesOf(options: CheckOptions, given: CheckedProject | undefined): Promise<Uses | undefined> {
  if (!isCompiled(options)) return undefined;
  const project = given ?? new (await import('@tenon/compiler/internal')).CheckedProject(options.file, options.project);
  try {
    return project.uses();
  } catch (error) {
    // The compiler's own errors, such as that of a broken tsconfig, are messages for the user.
    throw error instanceof Error && error.name === 'TenonError' ? new UsageError(error.message) : error;
  }
}

/** Prints every diagnostic of a composition root, and gives 1 if there is a fault among them. */
export async function checkOnce(options: CheckOptions, project?: CheckedProject): Promise<number> {
  const sets = options.profiles && readProfileSets(options.profiles);
  checkRootPaths(options);
  const uses = await usesOf(options, project);
  const { diagnostics: found, failure } = await loadRoot(options, 'diagnostics', sets, uses);
  if (!found) throw new UsageError(failure);
  const diagnostics = await withSpans(options.strict ? found.map(asStrict) : found, options.file);
  if (failure) console.error(`tenon: ${options.file} threw these while it was loading, so there may be more.`);
  const ok = !diagnostics.some(isFault);
  const unchecked = uses?.unchecked.length ? uses.unchecked : undefined;
  if (options.format === 'json') {
    console.log(JSON.stringify({ version: 1, ok, diagnostics, unchecked }, null, 2));
  } else {
    if (unchecked) console.log(`${formatUnchecked(unchecked, options)}\n`);
    console.log(sets && !failure ? formatByProfiles(diagnostics, sets, options) : formatText(diagnostics, options));
  }
  return ok ? 0 : 1;
}

/** `tenon check`. */
export async function check(options: CheckOptions): Promise<number> {
  if (!options.watch) return checkOnce(options);
  if (options.format === 'json') throw new UsageError('--watch prints text. Leave out --format json.');
  return (await import('./check/watch.js')).checkAfterEachChange(options, checkOnce);
}
