import { existsSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { installPackages } from '../scripts/lib/install.mjs';
import { runOrExit } from '../scripts/lib/process.mjs';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Installs the libraries that Tenon is measured against. */
export async function installPeers() {
  const installed = here('node_modules/.package-lock.json');
  if (existsSync(installed) && statSync(installed).mtimeMs >= statSync(here('package-lock.json')).mtimeMs) return;
  await runOrExit('npm', ['ci', '--ignore-scripts', '--no-audit', '--no-fund'], { cwd: here('.'), quiet: true });
}

/** Installs what a fresh clone lacks, and builds these packages. Nothing may import a dependency before this. */
export async function prepare(...packages) {
  await installPackages();
  await runOrExit('npm', ['run', 'build', '--', ...packages], { quiet: true });
}
