// npm run api [-- --check]: writes the reports and references in packages/*/api from the built declarations, or compares.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { referenceOf } from './lib/api-reference.mjs';
import { faultsOf, reportOf } from './lib/api-report.mjs';
import { Declarations } from './lib/declarations.mjs';
import { runOrExit } from './lib/process.mjs';
import { packages, root } from './lib/workspace.mjs';

const checking = process.argv.includes('--check');
await runOrExit('node', ['scripts/build.mjs'], { quiet: true });

const api = new Declarations();
const faults = [];

function update(file, text) {
  if (text === undefined || (existsSync(file) && readFileSync(file, 'utf8').replaceAll('\r\n', '\n') === text)) return;
  if (checking) {
    faults.push(`The public API differs from ${relative(root, file)}. If that is meant, run: npm run api`);
    return;
  }
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
  console.log(`Wrote ${relative(root, file)}`);
}

for (const pkg of packages().filter(({ entries }) => Object.keys(entries).length > 0)) {
  faults.push(...faultsOf(pkg, api));
  update(join(pkg.dir, 'api/report.md'), reportOf(pkg, api));
  update(join(pkg.dir, 'api/reference.md'), referenceOf(pkg, api));
}
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
