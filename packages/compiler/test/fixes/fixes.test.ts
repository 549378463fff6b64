/** A mistake is one fault. Its first fix is applied to the letter, and the program must then compile and work. */
import { join } from 'node:path';
import { TenonError, type Diagnostic } from '@tenon/core';
import ts from 'typescript';
import { compilers, sources } from '../compile';
import { END, MISTAKES, type Mistake } from './mistakes';

const moduleOf = (program: string, works: string) => `
  import { Container, token, type Any, type Assisted, type Factory, type Inject, type Lazy } from '@tenon/core';
  import { Named, PropertyInject } from '@tenon/decorators';
  export async function main(): Promise<boolean> {
    const container = new Container({ strict: true });
    ${program}
    container.verify();
    return ${works};
  }`;

/** Compiles the programs, and gives for each what it returns or throws. */
async function runAll(programs: readonly string[]) {
  const dir = sources(Object.fromEntries(programs.map((text, i) => [`src/p${i}.ts`, text])), { lib: ['esnext'] });
  const load = compilers['a plugin'](dir);
  const outcomes: unknown[] = [];
  for (const i of programs.keys())
    outcomes.push(
      await load(`p${i}`)
        .main()
        .catch((error: unknown) => error),
    );
  return { dir, outcomes };
}

const firstFixOf = ({ fix }: Diagnostic) => fix.split(/; or,? /)[0].replace(/\([^()]+:\d+:\d+\)/g, '(at)');

function follow({ program, fix, edits, gaps = [] }: Mistake, diagnostic: Diagnostic | undefined) {
  const groups = (diagnostic && fix.exec(firstFixOf(diagnostic))) ?? [];
  const unused = [...gaps];
  const filled = (text: string) => text.replace(/\$(\d)/g, (_, n) => groups[n]).replace(/…/g, () => unused.shift()!);
  return edits.reduce(
    (text, [old, replacement]) => text.replace(filled(old), () => filled(replacement)),
    program + END,
  );
}

let faults: (readonly Diagnostic[])[];
let results: unknown[];
let typeErrors: string[][];

beforeAll(async () => {
  const before = await runAll(MISTAKES.map(({ program, works }) => moduleOf(program, works)));
  faults = before.outcomes.map((outcome) => (outcome instanceof TenonError ? outcome.diagnostics : []));
  const after = await runAll(MISTAKES.map((each, i) => moduleOf(follow(each, faults[i][0]), each.works)));
  results = after.outcomes;

  const files = MISTAKES.map((_, i) => join(after.dir, `src/p${i}.ts`));
  const json = { target: 'es2022', lib: ['esnext'], module: 'node20', types: [], strict: true, skipLibCheck: true };
  const program = ts.createProgram(files, ts.convertCompilerOptionsFromJson(json, after.dir).options);
  typeErrors = files.map((file) =>
    program
      .getSemanticDiagnostics(program.getSourceFile(file))
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n')),
  );
});

test.each(MISTAKES.map((each, i) => [each.name, i] as const))('%s', (_, i) => {
  expect(faults[i].map(firstFixOf)).toEqual([expect.stringMatching(MISTAKES[i].fix)]);
  expect(typeErrors[i]).toEqual([]);
  expect(results[i]).toBe(true);
});
