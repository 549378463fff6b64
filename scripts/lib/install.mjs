// Brings a fresh clone to the point where it can build and test. It uses nothing from node_modules.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { findChromium } from './chromium.js';
import { run, runOrExit } from './process.mjs';
import { readJson, root } from './workspace.mjs';

function isInstalled([path, locked]) {
  if (locked.optional || !path.includes('node_modules/')) return true;
  const manifest = join(root, path, 'package.json');
  return existsSync(manifest) && (locked.link || readJson(manifest).version === locked.version);
}

/** Installs the lock file's packages without their scripts: the one that matters is {@link installSqlite}. */
export async function installPackages() {
  if (Object.entries(readJson(join(root, 'package-lock.json')).packages).every(isInstalled)) return;
  console.log('Installing packages');
  const command = existsSync(join(root, 'node_modules')) ? 'install' : 'ci';
  await runOrExit('npm', [command, '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
}

/** Fetches or compiles the SQLite addon, which can take minutes: callers do other work meanwhile. */
export async function installSqlite() {
  const probe = spawnSync(process.execPath, ['-e', "require('better-sqlite3')(':memory:')"], { cwd: root });
  if (probe.status === 0) return 0;
  console.log('Installing better-sqlite3. Where it has to be compiled, that takes a few minutes, once.');
  // npm may be set to compile against the headers of another Node than the one that runs.
  const prefix = resolve(process.execPath, '../..');
  const headers = existsSync(join(prefix, 'include/node/node.h')) ? { npm_config_nodedir: prefix } : {};
  const env = { JOBS: 'max', ...headers };
  return run('npm', ['rebuild', 'better-sqlite3', '--ignore-scripts=false'], { quiet: true, env });
}

/** Installs Chromium where that takes no password. Elsewhere the browser tests say what they need. */
export async function installChromium() {
  if (findChromium() || process.getuid?.() !== 0 || !existsSync('/usr/bin/apt-get')) return 0;
  console.log('Installing Chromium');
  const script = 'apt-get update && apt-get install -y --no-install-recommends chromium fonts-dejavu-core';
  return run('sh', ['-c', script], { quiet: true, env: { DEBIAN_FRONTEND: 'noninteractive' } });
}
