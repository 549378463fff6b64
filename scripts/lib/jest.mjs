import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './process.mjs';
import { readJson, root } from './workspace.mjs';

/** Runs jest, and gives how many tests passed and failed. A run that fails has at least one failure. */
export async function jest(args) {
  const report = join(root, '.cache/jest-results.json');
  rmSync(report, { force: true });
  const code = await run('npm', ['run', '--silent', 'jest', '--', '--json', `--outputFile=${report}`, ...args]);
  const results = existsSync(report) ? readJson(report) : undefined;
  const failed = results ? results.numFailedTests + results.numRuntimeErrorTestSuites : 0;
  return { passed: results?.numPassedTests ?? 0, failed: code === 0 ? failed : Math.max(failed, 1) };
}
