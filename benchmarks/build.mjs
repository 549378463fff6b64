// npm run bench:build [-- --rounds N]: tenon build beside tsc, on a project of 1,000 files. Build the packages first.
import { execFileSync, spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { annotate, useDiscovery } from './build-discovery.mjs';
import { writeProject } from './build-project.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const tenon = [join(root, 'packages/cli/bin/tenon.js'), 'build'];
const tsc = [join(root, 'node_modules/typescript/bin/tsc')];
const rounds = Number(parseArgs({ options: { rounds: { type: 'string', default: '7' } } }).values.rounds);

/** Each takes a file's text, and a number that makes the edit a new one. */
const EDITS = {
  "a method's body": ['feature10/service.ts', (text, n) => text.replace(/not open\d*/, `not open${n}`)],
  "a constructor's parameters": ['feature10/service.ts', (text, n) => text.replace(/\bparent\d*:/, `parent${n}:`)],
  'a type that every file imports': ['shared.ts', (text, n) => text.replace(/\bmessage\d*:/, `message${n}:`)],
};

const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];

/** Prints the processor time of a process as it ends. Other work on the machine disturbs that less than the clock. */
const PRINT_USAGE = `data:text/javascript,process.on('exit', () => console.log(JSON.stringify(process.cpuUsage())))`;

function timeBuild(dir, args) {
  rmSync(join(dir, 'dist'), { recursive: true, force: true });
  const start = performance.now();
  const output = execFileSync(process.execPath, ['--import', PRINT_USAGE, ...args], { cwd: dir, encoding: 'utf8' });
  const clock = performance.now() - start;
  const { user, system } = JSON.parse(output);
  return { clock, processor: (user + system) / 1000 };
}

/** From saving the file until the watcher says that it has built. */
async function timeRebuilds(dir) {
  const child = spawn(process.execPath, [...tenon, '--watch'], { cwd: dir, stdio: ['ignore', 'pipe', 'inherit'] });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const built = async () => {
    const { value } = await lines.next();
    if (!value?.startsWith('Built')) throw new Error(`The rebuild failed: ${value}`);
  };
  const times = Object.fromEntries(Object.keys(EDITS).map((name) => [name, []]));
  try {
    await built();
    for (let round = 0; round < rounds; round++) {
      for (const [name, [path, edit]] of Object.entries(EDITS)) {
        const file = join(dir, 'src', path);
        const text = edit(readFileSync(file, 'utf8'), round);
        const start = performance.now();
        writeFileSync(file, text);
        await built();
        times[name].push(performance.now() - start);
      }
    }
  } finally {
    child.kill();
  }
  const output = readFileSync(join(dir, 'dist/feature10/service.js'), 'utf8');
  const record = /"\$tenon2\|[^"]*"/g;
  const isRecorded = output.match(record).some((each) => each.includes(`parent${rounds - 1}`));
  if (!output.includes(`not open${rounds - 1}`) || !isRecorded) throw new Error('The output is stale.');
  return times;
}

// Inside the repository, so that the project finds its packages.
mkdirSync(join(root, '.cache'), { recursive: true });
const home = mkdtempSync(join(root, '.cache/build-benchmark-'));
const [dir, annotated, discovering] = ['plain', 'annotated', 'discovering'].map((name) => join(home, name));
try {
  for (const each of [dir, annotated, discovering]) writeProject(each, 1000);
  for (const each of [annotated, discovering]) annotate(each);
  useDiscovery(discovering);
  const full = { tsc: [], tenon: [], annotated: [], discovering: [] };
  for (let round = 0; round < rounds; round++) {
    full.tsc.push(timeBuild(dir, tsc));
    full.tenon.push(timeBuild(dir, tenon));
    full.annotated.push(timeBuild(annotated, tenon));
    full.discovering.push(timeBuild(discovering, tenon));
  }
  // The program verifies its whole graph, which it can only do with the right metadata.
  for (const cwd of [dir, annotated, discovering])
    execFileSync(process.execPath, ['dist/main.js'], { cwd, stdio: 'inherit' });
  const rebuilds = await timeRebuilds(dir);

  const row = (name, times, base, of) => {
    const spread = `${Math.round(Math.min(...times))} to ${Math.round(Math.max(...times))}`;
    const ratio = base ? `${(median(times) / median(base)).toFixed(2)} of ${of}` : '';
    console.log(`| ${name} | ${Math.round(median(times))} | ${spread} | ${ratio} |`);
  };
  console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}, ${rounds} rounds\n`);
  console.log('| Case | Median, ms | Range, ms | Ratio |\n| --- | --- | --- | --- |');
  const of = (tool, measure) => full[tool].map((run) => run[measure]);
  for (const [measure, suffix] of Object.entries({ clock: '', processor: ', processor time' })) {
    row(`\`tsc\`${suffix}`, of('tsc', measure));
    row(`\`tenon build\`${suffix}`, of('tenon', measure), of('tsc', measure), '`tsc`');
    row(`Annotated, and registered by hand${suffix}`, of('annotated', measure), of('tenon', measure), 'no decorators');
    row(`Annotated, with \`discover()\`${suffix}`, of('discovering', measure), of('annotated', measure), 'by hand');
  }
  for (const [name, times] of Object.entries(rebuilds))
    row(`Rebuild: ${name}`, times, of('tenon', 'clock'), 'a full build');
} finally {
  rmSync(home, { recursive: true });
}
