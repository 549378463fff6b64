// The package managers, and how a project of each is told where the scope @tenon is.
import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { firstProgram, folder, scratch, tools } from './support.mjs';

export const MANAGERS = {
  npm: { add: 'npm install', exec: 'npm exec --no --' },
  pnpm: { add: 'pnpm add', exec: 'pnpm exec' },
  bun: { add: 'bun add', exec: 'bun run' },
  'Yarn 1': { add: 'yarn add', exec: 'yarn --silent', yarn: 'yarn' },
  'Yarn 4': { add: 'yarn add', exec: 'yarn', yarn: 'yarn4' },
};

/** An empty project with the README's first program. Only `registry`, if given, is asked for Tenon's packages. */
export async function projectFor(manager, name, { registry, env } = {}) {
  const { yarn } = MANAGERS[manager];
  // Both versions of Yarn call their command `yarn`.
  const bin = join(scratch, `${name} bin`);
  mkdirSync(bin);
  if (yarn) symlinkSync(join(tools, 'node_modules', yarn, 'bin/yarn.js'), join(bin, 'yarn'));
  const project = folder(name, { bins: [bin], env });
  project.write('package.json', '{ "name": "app", "private": true, "type": "module" }\n');
  project.write('main.ts', firstProgram().source);

  // Yarn has a default of its own for all other packages, where the rest follow npm's setting.
  const usual = (await project.run('npm config get registry')).trim();
  project.write('.npmrc', `registry=${usual}\n${registry ? `@tenon:registry=${registry}\n` : ''}`);
  project.write('.yarnrc', `registry "${usual}"\ndisable-self-update-check true\n`);
  const yarnrc = {
    npmRegistryServer: usual,
    nodeLinker: 'node-modules',
    ...(registry && { npmScopes: { tenon: { npmRegistryServer: registry } }, unsafeHttpWhitelist: ['127.0.0.1'] }),
    // Yarn and pnpm hold back a version that was published moments ago.
    npmPreapprovedPackages: ['@tenon/*'],
  };
  if (yarn === 'yarn4') project.write('.yarnrc.yml', JSON.stringify(yarnrc));
  if (manager === 'pnpm') project.write('pnpm-workspace.yaml', "minimumReleaseAgeExclude: ['@tenon/*']\n");
  return project;
}

export async function assertFirstProgramRuns(manager, project) {
  const { exec } = MANAGERS[manager];
  assert.doesNotMatch(await project.run(`${exec} tenon init`), /Left for you/);
  assert.match(await project.run(`${exec} tenon run main.ts`), firstProgram().prints);
}
