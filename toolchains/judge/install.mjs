import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { runOrExit } from '../../scripts/lib/process.mjs';
import { toolsDir } from '../../scripts/lib/tools.mjs';
import { packages, tarballOf } from '../../scripts/lib/workspace.mjs';

export { installTools } from '../../scripts/lib/tools.mjs';

/** Packs the packages that a compiled app needs, and gives their tarballs. */
export async function packTenon() {
  const packed = join(toolsDir, 'tarballs');
  mkdirSync(packed, { recursive: true });
  await runOrExit('node', ['scripts/pack.mjs', packed], { quiet: true });
  return packages()
    .filter(({ name }) => ['core', 'decorators', 'compiler', 'cli'].includes(name))
    .map((pkg) => join(packed, tarballOf(pkg)));
}
