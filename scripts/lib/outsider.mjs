// An example whose packages are too large for everyone to install. The root's `workspaces` leaves it out with a `!`.
import { join } from 'node:path';
import { runOrExit } from './process.mjs';
import { packages, readJson, root, tarballOf } from './workspace.mjs';

export const isOutsider = ({ name }) => readJson(join(root, 'package.json')).workspaces.includes(`!examples/${name}`);

/** Installs its packages in its own folder, with Tenon's from tarballs, as in a user's project. */
export async function installOutsider({ name, dir, manifest }) {
  console.log(`Installing the packages of the example ${name}`);
  const packed = join(root, '.cache/tarballs');
  await runOrExit('node', ['scripts/pack.mjs', packed], { quiet: true });
  const tarballs = packages()
    .filter((pkg) => pkg.manifest.name in { ...manifest.dependencies, ...manifest.devDependencies })
    .map((pkg) => join(packed, tarballOf(pkg)));
  const flags = ['--no-save', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'];
  await runOrExit('npm', ['install', '--prefix', dir, ...flags, ...tarballs], { cwd: dir, quiet: true });
}
