// npm run release -- --registry URL [VERSION]: gives all packages one new version, commits and tags it, and publishes.
// With no version it takes the next patch, or on a release's own commit publishes what the registry still lacks.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { OFFLINE } from './lib/environment.js';
import { installPackages } from './lib/install.mjs';
import { run } from './lib/process.mjs';
import { packages, readJson, root } from './lib/workspace.mjs';

const USAGE = 'Usage: npm run release -- --registry URL [VERSION]';

/** Libraries that were built with Tenon have `^0.1.0` as their peer range, which ends before 0.2.0. */
const patchOf = (version) => Number(/^0\.1\.(0|[1-9]\d*)$/.exec(version)?.[1]);

const outputOf = (command, ...args) =>
  execFileSync(command, args, { cwd: root, encoding: 'utf8', shell: process.platform === 'win32' }).trim();
const git = (...args) => execFileSync('git', args, { cwd: root, encoding: 'utf8' }).trim();

async function must(failure, command, ...args) {
  if ((await run(command, args, { quiet: true, env: OFFLINE })) !== 0) throw new Error(failure);
}

function readArguments() {
  const { values, positionals } = parseArgs({ allowPositionals: true, options: { registry: { type: 'string' } } });
  if (!/^https?:\/\/./.test(values.registry ?? '')) throw new Error(`Name the registry to publish to.\n${USAGE}`);
  if (positionals.length > 1) throw new Error(USAGE);
  return { registry: new URL(values.registry).href.replace(/\/?$/, '/'), given: positionals[0] };
}

function checkVersion(version, current) {
  if (Number.isNaN(patchOf(version))) {
    throw new Error(
      `${version} is not 0.1.N. Released libraries have ^0.1.0 as their peer range, and would refuse it.`,
    );
  }
  if (patchOf(version) <= patchOf(current)) throw new Error(`${version} is not later than ${current}.`);
  if (git('tag', '--list', `v${version}`)) throw new Error(`The tag v${version} exists already.`);
}

async function checkRegistry(registry) {
  // npm's setting for a scope wins over the option --registry.
  const forScope = outputOf('npm', 'config', 'get', '@tenon:registry');
  if (forScope !== 'undefined' && forScope.replace(/\/?$/, '/') !== registry) {
    throw new Error(`npm's setting @tenon:registry would send the packages to ${forScope}. Remove it, or name that.`);
  }
  const failure = `${registry} does not answer, or does not know you. Run: npm login --registry ${registry}`;
  await must(failure, 'npm', 'whoami', '--registry', registry, '--fetch-retries=0');
}

function edit(file, change) {
  writeFileSync(join(root, file), change(readFileSync(join(root, file), 'utf8')));
}

/** lerna leaves the ranges of peers alone, and knows nothing of the root's version or of the tarballs in the docs. */
function writeVersionElsewhere(current, version) {
  for (const { name } of packages()) {
    edit(`packages/${name}/package.json`, (text) => text.replace(/("@tenon\/[^"]+": ")[^"]+/g, `$1${version}`));
  }
  edit('package.json', (text) => text.replace(`"version": "${current}"`, `"version": "${version}"`));
  for (const file of git('ls-files', '*.md').split('\n')) {
    edit(file, (text) => text.replaceAll(`-${current}.tgz`, `-${version}.tgz`));
  }
}

/** Commits and tags the new version, or leaves every file as it was. */
async function commitVersion(current, version) {
  try {
    writeVersionElsewhere(current, version);
    const flags = ['--exact', '--force-publish', '--no-git-tag-version', '--no-push', '--ignore-scripts', '--yes'];
    await must('lerna could not set the version.', 'lerna', 'version', version, ...flags);
    await must('The packages are not fit to publish.', 'node', 'scripts/check-packages.mjs');
    git('commit', '--all', '--message', `Release ${version}`);
  } catch (error) {
    git('checkout', 'HEAD', '--', '.');
    throw new Error(`${error.message}\nNothing was changed or published.`, { cause: error });
  }
  git('tag', '--annotate', `v${version}`, '--message', `Release ${version}`);
}

async function release() {
  const { registry, given } = readArguments();
  const current = readJson(join(root, 'lerna.json')).version;
  const resumes = (given ?? current) === current && git('tag', '--points-at').split('\n').includes(`v${current}`);
  const version = resumes ? current : (given ?? `0.1.${patchOf(current) + 1}`);
  if (!resumes) checkVersion(version, current);
  const changes = git('status', '--short');
  if (changes) throw new Error(`A release is made from a commit. Commit or remove these first:\n${changes}`);
  await checkRegistry(registry);
  await installPackages();

  if (resumes) await must('The packages do not build.', 'node', 'scripts/build.mjs');
  else await commitVersion(current, version);
  // Not quiet, since the registry may ask for a one-time password.
  const publish = ['publish', 'from-package', '--registry', registry, '--ignore-scripts', '--yes'];
  if ((await run('lerna', publish, { env: { ...OFFLINE, npm_config_access: 'public' } })) !== 0) {
    throw new Error(`${version} is committed and tagged, but not all of it is published. Run the same command again.`);
  }
  console.log(`${registry} has ${version}. Push the commit and its tag: git push --follow-tags`);
}

release().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
