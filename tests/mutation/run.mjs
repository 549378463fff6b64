// npm run test:mutation [-- FOLDER or FILE under packages/core/src ...]
// Runs Stryker on a copy of the core, a folder at a time, and prints the score of each.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative } from 'node:path';
import { isSampled, percent, seed } from './sample.mjs';

const here = import.meta.dirname;
const root = join(here, '../..');
const work = join(root, '.cache/mutation');
const reports = join(root, 'reports/mutation');
const SOURCE = 'packages/core/src';
/** Whose tests run. Parts of the core serve only the other two. */
const PACKAGES = ['core', 'decorators', 'modules'];

/** Compiles the tests once, as jest would, so that no mutant pays for the compiler. */
function compileTests() {
  const { createTransformer } = createRequire(import.meta.url)('../../scripts/jest-transform.js');
  const transformer = createTransformer({ tsJest: false });
  for (const folder of PACKAGES.map((name) => `packages/${name}/test`)) {
    cpSync(join(root, folder), join(work, folder), { recursive: true });
    for (const name of readdirSync(join(root, folder), { recursive: true })) {
      if (!name.endsWith('.ts') || name.endsWith('.d.ts') || name.startsWith('types')) continue;
      const file = join(root, folder, name);
      const { code } = transformer.process(readFileSync(file, 'utf8'), file, { config: { rootDir: root } });
      writeFileSync(join(work, folder, name), code);
    }
  }
}

const isMissed = ({ status }) => status === 'Survived' || status === 'NoCoverage';

function describe({ fileName, location: { start, end }, replacement, status }) {
  const file = relative(work, fileName);
  const line = readFileSync(file, 'utf8').split('\n')[start.line - 1];
  const original = line.slice(start.column - 1, end.line === start.line ? end.column - 1 : undefined);
  return `${file}:${start.line} ${status}: ${original} → ${replacement.replace(/\s+/g, ' ')}\n`;
}

function printScore(name, mutants) {
  const count = (...statuses) => mutants.filter(({ status }) => statuses.includes(status)).length;
  const [caught, missed] = [count('Killed', 'Timeout'), mutants.filter(isMissed).length];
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
for (const folder of PACKAGES.map((name) => `packages/${name}/src`))
  cpSync(join(root, folder), join(work, folder), { recursive: true });
compileTests();
process.chdir(work);

console.log(`${percent}% of the mutants, by seed ${seed}. Those that no test catches go to reports/mutation/.`);
const all = [];
for (const part of parts) {
  const results = await new Stryker({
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
    reporters: [],
    logLevel: 'error',
  }).runMutationTest();
  const mutants = results.filter(isSampled);
  writeFileSync(join(reports, `${part.replaceAll('/', '-')}.txt`), mutants.filter(isMissed).map(describe).join(''));
  printScore(part, mutants);
  all.push(...mutants);
}
printScore('total', all);
