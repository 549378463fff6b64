import assert from 'node:assert/strict';
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { before, test } from 'node:test';
import { root } from '../lib/workspace.mjs';
import { firstProgram, folder } from './support.mjs';

// To prepare a git dependency, npm installs its development dependencies, and may compile SQLite.
const COMPILING = { CFLAGS: '-O0', CXXFLAGS: '-O0', JOBS: 'max' };

/** The tests that hold however Tenon was installed. */
export function app(name, install) {
  const { dir, run, write } = folder(name, { env: COMPILING });
  const tenon = (args) => run(`npm exec --no -- tenon ${args}`);
  before(async () => {
    cpSync(join(root, 'scripts/fixtures/app'), dir, { recursive: true });
    write('src/first.ts', firstProgram().source);
    await run(install);
  });

  test('tenon init sets the project up, and leaves nothing to do by hand', async () => {
    assert.doesNotMatch(await tenon('init'), /Left for you/);
    assert.match(await tenon('init'), /Nothing to change/);
  });
  test("the README's first program runs", async () =>
    assert.match(await tenon('run src/first.ts'), firstProgram().prints));
  test('an Express app builds, and serves each request from its own scope', async () => {
    await run('npm run build');
    assert.equal(await run('node dist/server.js'), 'Hello, Ada, from visit 1\nHello, Bo, from visit 2\n');
  });
  test('tenon check and tenon graph load its container', async () => {
    // The README's program has a container of its own, so its call would be a suspicion.
    rmSync(join(dir, 'src/first.ts'));
    assert.equal(await tenon('check src/container.ts'), 'No faults.\n');
    assert.match(await tenon('graph src/container.ts'), /^<!doctype html>.*"name":"Greeter"/s);
  });
  test('import and require share one copy', async () => assert.equal(await run('node one-copy.js'), 'same\n'));
  return { dir, run };
}
