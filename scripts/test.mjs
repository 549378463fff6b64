// npm test [-- JEST ARGUMENTS]: installs what is missing, builds, and runs every check.
import { availableParallelism } from 'node:os';
import { installChromium, installPackages, installSqlite } from './lib/install.mjs';
import { jest } from './lib/jest.mjs';
import { run } from './lib/process.mjs';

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

// On two cores jest would use no worker, though most tests spend their time waiting for another process.
// Each worker holds a TypeScript program, so memory sets the upper bound.
const WORKERS = `--maxWorkers=${Math.min(Math.max(availableParallelism(), 2), 6)}`;

const args = process.argv.slice(2);
const chromium = step('Chromium', installChromium);
await installPackages();
const sqlite = step('SQLite', installSqlite);
const built = await script('build');
if (args.length === 0) for (const check of CHECKS) await script(check);
await Promise.all([chromium, sqlite]);
const tests = built ? await jest(args.length > 0 ? args : [WORKERS]) : { passed: 0, failed: 0 };

if (failures.length > 0) console.log(`Failed: ${failures.join(', ')}`);
const failed = tests.failed + failures.length;
console.log(`${tests.passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
