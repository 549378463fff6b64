// npm run test:packaging: installs Tenon outside the checkout as its users do. It needs the registry and some minutes.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { packages, root, tarballOf } from './lib/workspace.mjs';

const scratch = mkdtempSync(join(tmpdir(), 'tenon-packaging-'));
after(() => rmSync(scratch, { recursive: true }));

// `npm run` puts the checkout's tools on the PATH, and its own project in the environment.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_(local_prefix|loglevel))|NODE_TEST)/.test(name),
  ),
);
env.PATH = env.PATH.replaceAll(join(root, 'node_modules/.bin'), '');
// To prepare a git dependency, npm installs its development dependencies, and may compile SQLite.
Object.assign(env, { CFLAGS: '-O0', CXXFLAGS: '-O0', JOBS: 'max' });

const runIn = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe', timeout: 900_000 });

/** The README's first program, and a pattern for what the README says it prints. */
function firstProgram() {
  const readme = readFileSync(join(root, 'README.md'), 'utf8');
  const [, source, rest] = /^```ts.*\n([^]*?)^```$([^]*?)(?=^```ts|$(?![^]))/m.exec(readme);
  const output = /^```text output\n([^]*?)^```$/m.exec(rest)?.[1] ?? '…\n';
  return { source, prints: new RegExp(`^${output.replace(/[.*+?^${}()|[\]\\]/g, '\\$&').replaceAll('…', '.+')}`) };
}

/** The tests that hold however Tenon was installed. `install` gets a function that runs `npm install`. */
function app(name, install) {
  const dir = join(scratch, name);
  const run = (...command) => runIn(dir, ...command);
  const tenon = (...args) => run('npm', 'exec', '--no', '--', 'tenon', ...args);
  before(() => {
    mkdirSync(dir);
    cpSync(join(root, 'scripts/fixtures/app'), dir, { recursive: true });
    writeFileSync(join(dir, 'src/first.ts'), firstProgram().source);
    install((...args) => run('npm', 'install', '--no-audit', '--no-fund', ...args));
  });

  test('tenon init sets the project up, and leaves nothing to do by hand', () => {
    assert.doesNotMatch(tenon('init'), /Left for you/);
    assert.match(tenon('init'), /Nothing to change/);
  });
  test("the README's first program runs", () => assert.match(tenon('run', 'src/first.ts'), firstProgram().prints));
  test('an Express app builds, and serves each request from its own scope', () => {
    run('npm', 'run', 'build');
    assert.equal(run('node', 'dist/server.js'), 'Hello, Ada, from visit 1\nHello, Bo, from visit 2\n');
  });
  test('tenon check and tenon graph load its container', () => {
    assert.equal(tenon('check', 'src/container.ts'), 'No faults.\n');
    assert.match(tenon('graph', 'src/container.ts'), /^<!doctype html>.*"name":"Greeter"/s);
  });
  test('import and require share one copy', () => assert.equal(run('node', 'one-copy.js'), 'same\n'));
  return { dir, run };
}

describe('from tarballs', () => {
  const tarballs = (...names) =>
    packages().flatMap((pkg) => (names.includes(pkg.name) ? [join(scratch, 'tarballs', tarballOf(pkg))] : []));
  const { dir, run } = app('from tarballs', (install) => {
    runIn(root, 'node', 'scripts/pack.mjs', join(scratch, 'tarballs'));
    install(...tarballs('core', 'decorators', 'express'));
    install('--save-dev', ...tarballs('compiler', 'cli'));
  });

  test('a production install runs the app with neither the compiler nor TypeScript', () => {
    run('npm', 'ci', '--omit=dev');
    for (const name of ['typescript', '@tenon/compiler', '@tenon/cli']) {
      assert.ok(!existsSync(join(dir, 'node_modules', name)), `${name} is installed`);
    }
    assert.match(run('node', 'dist/server.js'), /^Hello, Ada/);
    assert.match(run('node', 'dist/first.js'), firstProgram().prints);
  });
});

describe('from the git URL of the last commit', () => {
  const { run } = app('from git', (install) => install(`git+${pathToFileURL(root).href.replace(/\/$/, '')}`));

  test('npm ci accepts the lock file', () =>
    assert.match(run('npm', 'ci', '--dry-run'), /^(added|up to date|changed)/m));
});
