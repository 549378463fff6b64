// npm run test:mutation [-- FOLDER or FILE under packages/core/src ...]
// Tests a random sample of Stryker's mutants of the core, and prints the share that the tests catch.
import { execFileSync } from 'node:child_process';
import { appendFileSync, existsSync, mkdirSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { compile, sourcesIn } from './compile.mjs';
import { Tester } from './tester.mjs';

const here = import.meta.dirname;
process.chdir(join(here, '../..'));
const SOURCE = 'packages/core/src';
const WORK = '.cache/mutation';
const REPORTS = 'reports/mutation';

const percent = Number(process.env.TENON_MUTATION_PERCENT ?? 4);
const seed = process.env.TENON_MUTATION_SEED ?? '1';

function filesToMutate(parts) {
  const unknown = parts.find((part) => !existsSync(join(SOURCE, part)));
  if (unknown) {
    console.error(`${SOURCE} has no ${unknown}. It has ${readdirSync(SOURCE).join(', ')}.`);
    process.exit(2);
  }
  const paths = parts.length > 0 ? parts.map((part) => join(SOURCE, part)) : [SOURCE];
  const names = new Set(paths.flatMap((path) => (path.endsWith('.ts') ? path : sourcesIn(path))));
  return [...names].map((name) => ({ name, content: readFileSync(name, 'utf8') }));
}

const isCaught = ({ status }) => status === 'killed' || status === 'timeout';
const folderOf = ({ fileName }) => fileName.slice(SOURCE.length + 1).split('/')[0];

function describe({ fileName, location: { start, end }, replacement, status, by }, sources) {
  const line = sources.find(({ name }) => name === fileName).content.split('\n')[start.line];
  const original = line.slice(start.column, end.line === start.line ? end.column : undefined);
  const change = `${original} → ${replacement.replace(/\s+/g, ' ')}`;
  return `${fileName}:${start.line + 1}:${start.column + 1} ${status}: ${change}${by ? `\n  by ${by}` : ''}\n`;
}

/** Wilson's 95% interval for a share that was measured on a sample. */
function intervalOf(share, size) {
  const z = 1.96;
  const spread = z * Math.sqrt((share * (1 - share)) / size + (z / size / 2) ** 2);
  return [-spread, spread].map((side) => (share + z ** 2 / size / 2 + side) / (1 + z ** 2 / size));
}

function printScore(name, mutants) {
  const caught = mutants.filter(isCaught).length;
  const share = caught / mutants.length;
  const [score, low, high] = [share, ...intervalOf(share, mutants.length)].map((each) => (100 * each).toFixed(1));
  const count = (wanted) => mutants.filter(({ status }) => status === wanted).length;
  const detail = `${count('timeout')} by timeout, ${count('not covered')} not covered`;
  const interval = percent < 100 ? ` (${low} to ${high})` : '';
  console.log(`${name.padEnd(12)} ${score}%${interval}  ${caught} of ${mutants.length}, ${detail}`);
}

const sources = filesToMutate(process.argv.slice(2));
if (!existsSync(join(here, 'node_modules'))) execFileSync('npm', ['ci'], { cwd: here, stdio: 'inherit' });
const { sample } = await import('./sample.mjs');
const { population, mutants, files } = await sample(sources, { percent, seed });
console.log(`${mutants.length} of ${population} mutants, by seed ${seed}. The verdicts go to ${REPORTS}/.`);

for (const folder of [WORK, REPORTS]) rmSync(folder, { recursive: true, force: true });
mkdirSync(REPORTS, { recursive: true });
const surveyed = [];
const testers = Array.from({ length: availableParallelism() }, () => new Tester(WORK, surveyed));

/** Gives each item to the next tester that is free. */
async function share(items, work) {
  const queue = items.values();
  const drain = async (tester) => {
    for (const item of queue) await work(tester, item);
  };
  await Promise.all(testers.map(drain));
}

let passing = 0;
await share(compile(WORK, files), async (tester, file) => {
  for (const { name, failure } of await tester.survey(file)) {
    if (failure) console.error(`Left out, as it fails with no mutant: ${file}: ${name}`);
    else passing++;
  }
});
console.log(`${passing} tests pass with no mutant.`);

const results = [];
await share(mutants, async (tester, mutant) => {
  const result = { ...mutant, ...(await tester.judge(mutant)) };
  appendFileSync(join(REPORTS, isCaught(result) ? 'caught.txt' : 'missed.txt'), describe(result, sources));
  if (results.push(result) % 100 === 0) printScore('so far', results);
});
for (const tester of testers) tester.stop();
for (const folder of new Set(results.map(folderOf).sort())) {
  const inFolder = results.filter((each) => folderOf(each) === folder);
  printScore(folder, inFolder);
}
if (results.length > 0) printScore('total', results);
console.log(`It took ${Math.round(process.uptime())} s.`);
