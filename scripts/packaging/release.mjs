// Releases a copy of the checkout to a registry on loopback, and installs from there by name.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { packages, readJson, root } from '../lib/workspace.mjs';
import { assertFirstProgramRuns, MANAGERS, projectFor } from './managers.mjs';
import { startRegistry } from './registry.mjs';
import { folder, scratch } from './support.mjs';

const current = readJson(join(root, 'lerna.json')).version;
const next = current.replace(/\d+$/, (patch) => Number(patch) + 1);

describe('a release', () => {
  const author = { NAME: 'test', EMAIL: 'test@example.com' };
  const identity = ['AUTHOR', 'COMMITTER'].flatMap((role) =>
    Object.entries(author).map(([key, value]) => [`GIT_${role}_${key}`, value]),
  );
  // The user's own settings are left out, so that the release has no login but that for the registry here.
  const userconfig = join(scratch, 'publisher/.npmrc');
  const publisher = folder('publisher');
  const clone = folder('clone', { env: { ...Object.fromEntries(identity), npm_config_userconfig: userconfig } });
  const release = (args = '') => clone.attempt(`npm run --silent release -- --registry ${registry.url} ${args}`);
  const published = async (name) => (await (await fetch(`${registry.url}${name}`)).json()).versions ?? {};
  let registry;

  before(async () => {
    registry = await startRegistry();
    publisher.write('.npmrc', registry.npmrc);
    const listed = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: root });
    for (const file of String(listed).split('\0')) {
      if (file && existsSync(join(root, file))) cpSync(join(root, file), join(clone.dir, file));
    }
    await clone.run('git init && git add . && git commit --message copy && echo node_modules >> .git/info/exclude');
    const homes = Object.keys(readJson(join(root, 'package-lock.json')).packages).filter(
      (path) => !path.includes('node_modules'),
    );
    for (const modules of homes.map((home) => join(home, 'node_modules'))) {
      if (existsSync(join(root, modules))) symlinkSync(join(root, modules), join(clone.dir, modules));
    }
  });
  after(() => registry?.stop());

  async function assertRefused(attempt, reason) {
    const { ok, stderr } = await attempt;
    assert.match(stderr, reason);
    assert.ok(!ok);
    assert.equal(await clone.run('git log --format=%s && git tag && git diff HEAD'), 'copy\n');
    assert.deepEqual(await published('@tenon/core'), {});
  }

  test('has no default registry', () => assertRefused(clone.attempt('node scripts/release.mjs'), /Name the registry/));
  test('stays within 0.1', () => assertRefused(release('0.2.0'), /0\.2\.0 is not 0\.1\.N/));
  test('needs a later version', () => assertRefused(release(current), /is not later than/));
  test('needs everything committed', async () => {
    clone.write('notes.txt', '');
    await assertRefused(release(), /Commit or remove these first:\n\?\? notes.txt/).finally(() =>
      rmSync(join(clone.dir, 'notes.txt')),
    );
  });
  for (const [name, npmrc, reason] of [
    ['needs a login', () => '', /Run: npm login/],
    [
      'goes to no other registry than the one named',
      () => `@tenon:registry=${registry.url}other/`,
      /would send the packages to/,
    ],
  ]) {
    test(name, async () => {
      publisher.write('.npmrc', npmrc());
      await assertRefused(release(), reason).finally(() => publisher.write('.npmrc', registry.npmrc));
    });
  }

  test('publishes every package in one version, with exact peers', async () => {
    const { ok, stdout, stderr } = await release();
    assert.ok(ok, stdout + stderr);
    for (const { manifest } of packages()) {
      const versions = await published(manifest.name);
      assert.deepEqual(Object.keys(versions), [next]);
      const peers = Object.keys(manifest.peerDependencies ?? {}).filter((name) => name.startsWith('@tenon/'));
      for (const name of peers) assert.equal(versions[next].peerDependencies[name], next);
    }
  });

  test('leaves a tagged commit, whose lock file and docs have the new version', async () => {
    assert.equal(await clone.run('git describe && git status --short'), `v${next}\n`);
    const lock = readJson(join(clone.dir, 'package-lock.json')).packages;
    for (const path of ['', ...packages().map(({ name }) => `packages/${name}`)])
      assert.equal(lock[path].version, next);
    assert.equal(lock['packages/cli'].peerDependencies['@tenon/core'], next);
    assert.ok(readFileSync(join(clone.dir, 'docs/getting-started.md'), 'utf8').includes(`-${next}.tgz`));
  });

  test('run again, it publishes what the registry lacks', async () => {
    await clone.run(`npm unpublish @tenon/nestjs --force --registry ${registry.url}`);
    assert.deepEqual(await published('@tenon/nestjs'), {});
    const { ok, stdout, stderr } = await release();
    assert.ok(ok, stdout + stderr);
    for (const name of ['core', 'nestjs']) assert.deepEqual(Object.keys(await published(`@tenon/${name}`)), [next]);
  });

  for (const [manager, { add }] of Object.entries(MANAGERS)) {
    test(`${manager} installs it by name, and runs the README's first program`, async () => {
      // A cache would keep this release's packages for the next run, whose packages have the same version.
      const cache = join(scratch, `${manager} cache`);
      const env = { BUN_INSTALL_CACHE_DIR: cache, YARN_GLOBAL_FOLDER: cache, XDG_CACHE_HOME: cache };
      const project = await projectFor(manager, `${manager} by name`, { registry: registry.url, env });
      await project.run(`${add} @tenon/core @tenon/decorators && ${add} -D @tenon/compiler @tenon/cli`);
      assert.equal(readJson(join(project.dir, 'node_modules/@tenon/core/package.json')).version, next);
      await assertFirstProgramRuns(manager, project);
    });
  }
});
