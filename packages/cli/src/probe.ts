// The process that loads a composition root for `tenon check` and `tenon graph`.
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Uses } from '@tenon/compiler/internal';
import type { Container, Diagnostic, TenonError } from '@tenon/core';
import { UsageError } from './errors';
import { findContainer } from './root/find-container';
import { installStandIns } from './root/platform/install';
import { diagnoseUnder } from './root/profiles';
import type { Answer, Question } from './root/protocol';
import { declareSharedTokens, diagnoseUses } from './root/uses';

/** These say that the root could not be loaded, and nothing about its wiring. */
const NOT_WIRING: readonly string[] = [
  'compiler-not-applied',
  'unsupported-metadata',
  'construction-failed',
  'missing-tsconfig',
  'invalid-tsconfig',
  'invalid-source',
  'invalid-setup',
];

const IMPORT_CYCLE =
  '\nIt is used before its declaration has run, as when two files import each other. Name it later: ' +
  'forwardRef(() => Module) in a module, @Inject(() => Class), or ref(() => Class) in a dependency list.';

/** Tenon's own folders, which are not under node_modules when the packages are linked. */
const OWN_CODE = [__dirname, dirname(require.resolve('@tenon/compiler/package.json'))];

// The question is taken out of the arguments, so that a root which reads its arguments finds none.
const { file, wants, profiles, usesFile, answerFile }: Question = JSON.parse(process.argv.pop()!);
const exit = process.exit;

function answer(result: Answer): void {
  writeFileSync(answerFile, JSON.stringify(result));
  exit(0);
}

/** The first place in the stack that is in the user's own code. */
function placeOf(error: Error): string {
  for (const [, where, position] of String(error.stack).matchAll(/^ +at (?:async )?(?:.*? \()?(.+?)(:\d+:\d+)\)?$/gm)) {
    const path = where.startsWith('file:') ? fileURLToPath(where) : where;
    const foreign = /[\\/]node_modules[\\/]/.test(path) || OWN_CODE.some((dir) => path.startsWith(dir));
    if (isAbsolute(path) && !foreign) return `\n  at ${relative('.', path)}${position}`;
  }
  return '';
}

function fail(error: unknown): void {
  if (error instanceof UsageError) return answer({ failure: error.message });
  const failure = `${file} threw while it was loading.\n`;
  if (!(error instanceof Error)) {
    return answer({ failure: failure + (typeof error === 'string' ? error : 'What it threw is not an Error.') });
  }
  const { diagnostics } = error as Partial<TenonError>;
  if (error.name !== 'TenonError' || !diagnostics) {
    const advice = /^Cannot access '.+' before initialization$/.test(error.message) ? IMPORT_CYCLE : '';
    return answer({ failure: `${failure}${error.name}: ${error.message.trimEnd()}${placeOf(error)}${advice}` });
  }
  const wiring = diagnostics.every(({ code }) => !NOT_WIRING.includes(code));
  answer({ failure: failure + error.message, diagnostics: wiring ? diagnostics : undefined });
}

const uses: Uses | undefined = usesFile === undefined ? undefined : JSON.parse(readFileSync(usesFile, 'utf8'));

function diagnose(container: Container): Diagnostic[] {
  const own = container.diagnose();
  return [...own, ...(uses ? diagnoseUses(container, file, uses, own) : [])];
}

if (uses) declareSharedTokens(uses);
process.setSourceMapsEnabled(true);
installStandIns(__dirname);
process.on('uncaughtException', fail);
findContainer(file)
  .then((container) =>
    answer(
      wants === 'graph'
        ? { graph: container.inspect() }
        : { diagnostics: diagnoseUnder(container, profiles, diagnose) },
    ),
  )
  .catch(fail);
