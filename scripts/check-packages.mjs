// npm run lint:packages: packs each built package, and checks what its users would install.
import { checkPackage, createPackageFromTarballData } from '@arethetypeswrong/core';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { runOrExit } from './lib/process.mjs';
import { packages, readJson, root, tarballOf } from './lib/workspace.mjs';

async function faultsOf(pkg, dir) {
  const bytes = new Uint8Array(readFileSync(join(dir, tarballOf(pkg))));
  const { messages } = await publint({ pack: { tarball: bytes.buffer }, level: 'warning' });
  const faults = messages.map((message) => formatMessage(message, pkg.manifest));
  if (pkg.exported.length > 0) {
    const { types, problems } = await checkPackage(createPackageFromTarballData(bytes));
    faults.push(...(types ? problems.map((problem) => JSON.stringify(problem)) : ['It has no types.']));
  }

  // pnpm and Bun look for a dependency in the registry, even beside its tarball.
  for (const name in pkg.manifest.dependencies)
    if (name.startsWith('@tenon/')) faults.push(`${name} has to be a peer.`);
  for (const [name, range] of Object.entries(pkg.manifest.peerDependencies ?? {})) {
    const { version } = pkg.manifest;
    if (name.startsWith('@tenon/') && range !== version)
      faults.push(`The peer ${name} has to be exactly "${version}".`);
  }

  // An install from git links the packages, and npm installs only what the root asks for.
  const { dependencies } = readJson(join(root, 'package.json'));
  for (const [name, range] of Object.entries({
    ...pkg.manifest.dependencies,
    [pkg.manifest.name]: `file:packages/${pkg.name}`,
  })) {
    if (dependencies[name] !== range) faults.push(`The root's dependencies need "${name}": "${range}".`);
  }
  // npm leaves these out at that install, and then `npm ci` refuses the lock file for lacking them.
  const { devDependencies = {}, peerDependencies = {}, peerDependenciesMeta = {} } = pkg.manifest;
  for (const name in devDependencies) faults.push(`The development dependency ${name} belongs in the root.`);
  for (const name in peerDependencies) {
    if (!(name in dependencies) && !peerDependenciesMeta[name]?.optional)
      faults.push(`The peer ${name} has to be optional.`);
  }
  return faults;
}

const dir = mkdtempSync(join(tmpdir(), 'tenon-pack-'));
process.on('exit', () => rmSync(dir, { recursive: true }));
await runOrExit('node', ['scripts/pack.mjs', dir], { quiet: true });
for (const pkg of packages()) {
  for (const fault of await faultsOf(pkg, dir)) {
    console.error(`${pkg.manifest.name}: ${fault}`);
    process.exitCode = 1;
  }
}
