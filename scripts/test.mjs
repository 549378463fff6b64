// npm test [-- JEST ARGUMENTS]: installs what is missing, builds, and runs every check.
import { existsSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { installChromium, installPackages, installSqlite } from './lib/install.mjs';
import { run } from './lib/process.mjs';
import { readJson, root } from './lib/workspace.mjs';

const CHECKS = ['lint', 'typecheck', 'api:check', 'lint:packages'];

const failures = [];

async function step(name, work) {
  const start = Date.now();
  const passed = (await work()) === 0;
  console.log(`${passed ? 'ok    ' : 'FAILED'} ${name} (${Math.round((Date.now() - start) / 1000)} s)`);
  if (!passed) failures.push(name);
  return passed;
}

const script = (name) => step(name, () => run('npm', ['run', '--silent', name], { quiet: true }));

async function jest(args) {
  const report = join(root, '.cache/jest-results.json');
  rmSync(report, { force: true });
  // On two cores jest would use no worker, though most tests spend their time waiting for another process.
  // Each worker holds a TypeScript program, so memory sets the upper bound.
  const workers = args.length > 0 ? [] : [`--maxWorkers=${Math.min(Math.max(availableParallelism(), 2), 6)}`];
  const code = await run('npm', [
    'run',
    '--silent',
    'jest',
    '--',
    '--json',
    `--outputFile=${report}`,
    ...workers,
    ...args,
  ]);
  const results = existsSync(report) ? readJson(report) : undefined;
  const failed = results ? results.numFailedTests + results.numRuntimeErrorTestSuites : 0;
  return { passed: results?.numPassedTests ?? 0, failed: code === 0 ? failed : Math.max(failed, 1) };
}

const args = process.argv.slice(2);
const chromium = step('Chromium', installChromium);
await installPackages();
const sqlite = step('SQLite', installSqlite);
const built = await script('build');
if (args.length === 0) for (const check of CHECKS) await script(check);
await Promise.all([chromium, sqlite]);
const tests = built ? await jest(args) : { passed: 0, failed: 0 };

if (failures.length > 0) console.log(`Failed: ${failures.join(', ')}`);
const failed = tests.failed + failures.length;
console.log(`${tests.passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
