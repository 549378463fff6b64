import { installPackages } from '../scripts/lib/install.mjs';
import { runOrExit } from '../scripts/lib/process.mjs';

/** Installs what a fresh clone lacks, and builds these packages. Nothing may import a dependency before this. */
export async function prepare(...packages) {
  await installPackages();
  await runOrExit('npm', ['run', 'build', '--', ...packages], { quiet: true });
}
