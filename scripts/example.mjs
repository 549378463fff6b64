// npm run example -- NAME [ARGUMENTS]: installs and builds what the example needs, and runs its `start` script.
import { spawn } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { OFFLINE } from './lib/environment.js';
import { installPackages, installSqlite } from './lib/install.mjs';
import { runOrExit } from './lib/process.mjs';
import { installOutsider, isOutsider } from './lib/outsider.mjs';
import { root, workspaces } from './lib/workspace.mjs';

const parent = process.ppid;
const [name, ...args] = process.argv.slice(2);
const examples = workspaces('examples');
const example = examples.find((candidate) => candidate.name === name);
if (!example) {
  console.error(name ? `There is no example "${name}".` : 'Usage: npm run example -- NAME');
  console.error(`The examples are: ${examples.map((candidate) => candidate.name).join(', ')}`);
  process.exit(2);
}

await installPackages();
const { dependencies = {}, scripts } = example.manifest;
const sqlite = 'better-sqlite3' in dependencies ? installSqlite() : 0;
await runOrExit('node', ['scripts/build.mjs']);
if ((await sqlite) !== 0) process.exit(1);
if (isOutsider(example)) await installOutsider(example);
if (scripts.prestart) await runOrExit('npm', ['run', '--silent', 'prestart'], { cwd: example.dir });

// The last command replaces the shell, which would otherwise keep a signal from reaching the example.
const windows = process.platform === 'win32';
const [command, commandArgs] = windows
  ? [[scripts.start, ...args].join(' '), []]
  : ['sh', ['-c', `${scripts.start.replace(/^(.*&&\s*)?(exec )?/, '$1exec env ')} "$@"`, 'start', ...args]];
const bins = [example.dir, root].map((dir) => join(dir, 'node_modules/.bin'));
const child = spawn(command, commandArgs, {
  cwd: example.dir,
  env: { ...process.env, ...OFFLINE, PATH: [...bins, process.env.PATH].join(delimiter) },
  stdio: 'inherit',
  shell: windows,
});
process.on('SIGTERM', () => child.kill('SIGTERM'));
// A terminal sends Ctrl-C to the example as well, and a second one would cut its shutdown short.
process.on('SIGINT', () => process.stdin.isTTY || child.kill('SIGINT'));
// npm passes a signal only to the shell that runs this script, and dash then ends without passing it on.
const orphaned = setInterval(() => {
  if (process.ppid === parent || !process.env.npm_lifecycle_event) return;
  clearInterval(orphaned);
  if (!child.killed) child.kill('SIGTERM');
}, 200);
child.on('exit', (code) => process.exit(code ?? 1));
