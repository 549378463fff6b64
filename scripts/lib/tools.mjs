// Other people's programs, for the tests that run outside the checkout. They are installed once and kept.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { run, runOrExit } from './process.mjs';
import { packages, tarballOf } from './workspace.mjs';

/** Not in the checkout, where every tool would find the checkout's own node_modules. */
export const toolsDir = resolve(
  process.env.TENON_TOOLS || join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'tenon-tools'),
);

export const ownNode = parseInt(process.versions.node);

/** These packages put their binary in place with a script. */
const allowScripts = { bun: true, deno: true, pnpm: true, workerd: true };

/** The folder with the `node` of a major version: this process's, or conda-forge's. */
export async function installNode(major) {
  if (major === ownNode) return dirname(process.execPath);
  const prefix = join(toolsDir, 'node', String(major));
  const bin = join(prefix, 'bin');
  if (spawnSync(join(bin, 'node'), ['--version']).status === 0) return bin;
  if (spawnSync('micromamba', ['--version']).status !== 0) {
    throw new Error(
      `This needs Node ${major}, which micromamba would install from conda-forge, and there is no micromamba on the PATH.\n` +
        `Install micromamba, or link an installation of Node ${major} so that ${join(bin, 'node')} exists.`,
    );
  }
  const channel = ['--override-channels', '--channel', 'conda-forge'];
  const args = ['create', '--yes', '--prefix', prefix, ...channel, `nodejs=${major}`];
  if ((await run('micromamba', args, { quiet: true })) !== 0) throw new Error(`Node ${major} cannot be installed.`);
  return bin;
}

export async function npmInstall(dir, ...args) {
  const flags = ['--prefix', dir, '--no-audit', '--no-fund'];
  if ((await run('npm', ['install', ...flags, ...args], { cwd: dir, quiet: true })) !== 0) {
    throw new Error(`npm install failed in ${dir}.`);
  }
}

/**
 * A folder with these packages from the registry, and these tarballs. It is kept until the list changes or a week has
 * passed, so that a range such as `vite@8` goes on to mean the newest release.
 */
export async function installTools(name, specs, tarballs = []) {
  const dir = join(toolsDir, name);
  const stampFile = join(dir, 'installed.json');
  const stamp = existsSync(stampFile) ? JSON.parse(readFileSync(stampFile, 'utf8')) : {};
  const isFresh = stamp.specs === specs.join(' ') && Date.now() - stamp.at < 7 * 86_400_000;
  const hash = tarballs.reduce((sum, file) => sum.update(readFileSync(file)), createHash('sha256')).digest('hex');
  if (isFresh && stamp.hash === hash) return dir;

  rmSync(isFresh ? stampFile : dir, { recursive: true, force: true });
  mkdirSync(dir, { recursive: true });
  if (!isFresh) writeFileSync(join(dir, 'package.json'), JSON.stringify({ private: true, allowScripts }));
  await npmInstall(dir, ...(isFresh ? ['--prefer-offline'] : specs), ...tarballs);
  writeFileSync(stampFile, JSON.stringify({ specs: specs.join(' '), at: isFresh ? stamp.at : Date.now(), hash }));
  return dir;
}

/** Packs the packages that a compiled app needs, and gives their tarballs. */
export async function packTenon() {
  const packed = join(toolsDir, 'tarballs');
  mkdirSync(packed, { recursive: true });
  await runOrExit('node', ['scripts/pack.mjs', packed], { quiet: true });
  return packages()
    .filter(({ name }) => ['core', 'decorators', 'compiler', 'cli'].includes(name))
    .map((pkg) => join(packed, tarballOf(pkg)));
}
