// npm run bench:loop [-- --rounds N --only PATTERN --home DIR]: what Tenon adds to running a program or one test, beside
// tsx, jest with swc, and Vitest alone. It reads processor times from /proc, so it needs Linux. `--home` names a folder
// that already has the tools and Tenon installed.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { installTools, packTenon } from '../scripts/lib/tools.mjs';
import { writeProject } from './loop-project.mjs';
import { figure, machine, summarise } from './measuring.mjs';

const TOOLS =
  'typescript@6.0 tsx@4 jest@30 @swc/core@1 @swc/jest@0.2 vitest@4 zod@4 @types/express@5 @types/jest@30 @types/node@20';

const { values } = parseArgs({
  options: {
    rounds: { type: 'string', default: '7' },
    only: { type: 'string', default: '' },
    home: { type: 'string' },
  },
});
const home = values.home ?? (await installTools('loop', TOOLS.split(' '), await packTenon()));
const PATH = [dirname(process.execPath), join(home, 'node_modules/.bin'), process.env.PATH].join(delimiter);
const env = { ...process.env, PATH, NO_COLOR: '1' };

/** In milliseconds: the time of a process itself, and of the children that it has waited for. */
function timesOf(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ').map(Number);
  return { own: (fields[11] + fields[12]) * 10, children: (fields[13] + fields[14]) * 10 };
}

function time(app, command, expected) {
  const [name, ...args] = command.split(' ');
  const before = timesOf('self').children;
  const { status, stdout, stderr } = spawnSync(name, args, { cwd: app.dir, env, encoding: 'utf8' });
  if (status !== 0 || !(stdout + stderr).includes(expected)) throw new Error(`${command} failed:\n${stdout}${stderr}`);
  return timesOf('self').children - before;
}

let edits = 0;

/** Changes a call in a method's body. The program's total then shows whether it ran the new code. */
function edit(app) {
  const text = readFileSync(app.edited, 'utf8');
  app.added = ++edits;
  writeFileSync(app.edited, text.replace(/Math\.min\(.*?\)/, `Math.min(${edits}, ${edits})`));
}

const printed = (app) => `total ${app.total + (app.added ?? 0)}\n`;
const run = (app) => time(app, app.withTenon ? 'tenon run src/main.ts' : 'tsx src/main.ts', printed(app));
const check = (app) => (app.withTenon ? time(app, 'tenon check src/main.ts', 'No ') : run(app));

function runCold(app) {
  // tsx keeps its cache in the temporary folder.
  const empty = mkdtempSync(join(app.dir, 'node_modules/empty-'));
  Object.assign(env, { TMPDIR: empty, TENON_CACHE_DIR: empty });
  try {
    return run(app);
  } finally {
    for (const name of ['TMPDIR', 'TENON_CACHE_DIR']) delete env[name];
  }
}

/** From an edit until the program has run again, and all is quiet. */
async function restart(app) {
  if (!app.watcher) {
    const [name, ...args] = (app.withTenon ? 'tenon run --watch src/main.ts' : 'tsx watch src/main.ts').split(' ');
    app.watcher = spawn(name, args, { cwd: app.dir, env, stdio: ['pipe', 'pipe', 'ignore'] });
    app.watcher.stdout.on('data', (chunk) => (app.output += chunk));
    await settled(app);
  }
  const sum = ({ own, children }) => own + children;
  const before = sum(timesOf(app.watcher.pid));
  edit(app);
  await settled(app);
  return sum(timesOf(app.watcher.pid)) - before;
}

async function settled(app) {
  const { pid } = app.watcher;
  const isRunning = () => readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8') !== '';
  const deadline = Date.now() + 120_000;
  for (app.output = ''; !app.output.includes(printed(app)) || isRunning(); await sleep(50)) {
    if (Date.now() > deadline) throw new Error(`The watcher did not run the program again:\n${app.output}`);
  }
  await sleep(300);
}

/** Each has its target, and a function that measures one app. The tests come first, since an edit would fail them. */
const CASES = {
  'One unit test, warm, against jest with swc': [1.3, (app) => time(app, 'jest', '1 passed')],
  'One unit test, warm, against Vitest alone': [1.3, (app) => time(app, 'vitest run', '1 passed')],
  '`tenon run`, nothing changed, against tsx': [1, run],
  '`tenon check`, nothing changed, against tsx': [1, check],
  '`tenon run` after an edit to one file': [3, (app) => (edit(app), run(app))],
  '`tenon check` after an edit to one file': [3, (app) => (edit(app), check(app))],
  '`tenon run` with an empty cache': ['', runCold],
  'A restart under `tenon run --watch`, against `tsx watch`': [1.2, restart],
};

const scratch = mkdtempSync(join(home, 'loop-'));
const apps = [3, 300].flatMap((size) =>
  [true, false].map((withTenon) => {
    const dir = join(scratch, `${size}-${withTenon ? 'tenon' : 'plain'}`);
    mkdirSync(dir);
    return { dir, size, withTenon, ...writeProject(dir, size, withTenon) };
  }),
);
try {
  console.log(`${machine()}. Processor time, medians of ${values.rounds} rounds.\n`);
  console.log('| Case | Target | 3 files | 300 files |\n| --- | --- | --- | --- |');
  for (const [name, [target, measure]] of Object.entries(CASES)) {
    if (!new RegExp(values.only).test(name)) continue;
    const samples = apps.map(() => []);
    // The first round fills the caches, and does not count.
    for (let round = 0; round <= Number(values.rounds); round++) {
      for (const [i, app] of apps.entries()) samples[i].push(await measure(app));
    }
    const medians = samples.map((each) => summarise(each.slice(1)).median);
    const cell = (i) => `${figure(medians[i] / medians[i + 1], 2)} (${medians[i]} ms to ${medians[i + 1]})`;
    console.log(`| ${name} | ${target} | ${cell(0)} | ${cell(2)} |`);
  }
} finally {
  await Promise.all(apps.map(({ watcher }) => watcher?.kill() && once(watcher, 'exit')));
  rmSync(scratch, { recursive: true });
}
