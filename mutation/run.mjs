// npm run test:mutation [-- FOLDER or FILE under packages/core/src ...]
// Runs Stryker on a copy of the core, a folder at a time, and prints the score of each.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const here = import.meta.dirname;
const root = join(here, '..');
const work = join(root, '.cache/mutation');
const reports = join(root, 'reports/mutation');
const SOURCE = 'packages/core/src';

/** Compiles the tests once, as jest would, so that no mutant pays for the compiler. */
function compileTests() {
  const { createTransformer } = createRequire(import.meta.url)('../scripts/jest-transform.js');
  const transformer = createTransformer({ tsJest: false });
  for (const folder of ['packages/core/test', 'packages/decorators/test']) {
    cpSync(join(root, folder), join(work, folder), { recursive: true });
    for (const name of readdirSync(join(root, folder), { recursive: true })) {
      if (!name.endsWith('.ts') || name.endsWith('.d.ts') || name.startsWith('types')) continue;
      const file = join(root, folder, name);
      const { code } = transformer.process(readFileSync(file, 'utf8'), file, { config: { rootDir: root } });
      writeFileSync(join(work, folder, name), code);
    }
  }
}

function printScore(name, mutants) {
  const count = (...statuses) => mutants.filter(({ status }) => statuses.includes(status)).length;
  const [caught, missed] = [count('Killed', 'Timeout'), count('Survived', 'NoCoverage')];
  const score = ((100 * caught) / (caught + missed)).toFixed(1);
  const detail = `${count('Timeout')} by timeout, ${count('NoCoverage')} not covered, ${count('RuntimeError')} crashed`;
  console.log(`${name.padEnd(24)} ${score}%  ${caught} of ${caught + missed} (${detail})`);
}

const folders = readdirSync(join(root, SOURCE)).filter((name) => !name.endsWith('.ts'));
const parts = process.argv.length > 2 ? process.argv.slice(2) : folders;
const unknown = parts.find((part) => !existsSync(join(root, SOURCE, part)));
if (unknown) {
  console.error(`${SOURCE} has no ${unknown}. Its folders are ${folders.join(', ')}.`);
  process.exit(2);
}

if (!existsSync(join(here, 'node_modules'))) execFileSync('npm', ['ci'], { cwd: here, stdio: 'inherit' });
const { Stryker } = await import('@stryker-mutator/core');
rmSync(work, { recursive: true, force: true });
mkdirSync(reports, { recursive: true });
for (const folder of [SOURCE, 'packages/decorators/src'])
  cpSync(join(root, folder), join(work, folder), { recursive: true });
compileTests();
process.chdir(work);

const all = [];
for (const part of parts) {
  const report = join(reports, part.replaceAll('/', '-'));
  const mutants = await new Stryker({
    mutate: [`${SOURCE}/${part.endsWith('.ts') ? part : `${part}/*.ts`}`],
    plugins: [join(here, 'runner.mjs')],
    testRunner: 'tenon',
    coverageAnalysis: 'perTest',
    concurrency: 1,
    inPlace: true,
    disableTypeChecks: false,
    // A mutant that allocates without end must not take the machine with it.
    testRunnerNodeArgs: ['--max-old-space-size=768'],
    timeoutMS: 10_000,
    reporters: ['html', 'json'],
    htmlReporter: { fileName: `${report}.html` },
    jsonReporter: { fileName: `${report}.json` },
    logLevel: 'error',
  }).runMutationTest();
  printScore(part, mutants);
  all.push(...mutants);
}
printScore('total', all);
