// Installs Tenon from its tarballs, as the manual says to.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, test } from 'node:test';
import { runOrExit } from '../lib/process.mjs';
import { packages, root, tarballOf } from '../lib/workspace.mjs';
import { app } from './app.mjs';
import { assertFirstProgramRuns, MANAGERS, projectFor } from './managers.mjs';
import { firstProgram, scratch } from './support.mjs';

/** The lines of the manual that install the tarballs with this command. */
function documented(add) {
  const lines = readFileSync(join(root, 'docs/getting-started.md'), 'utf8').split('\n');
  const found = lines.filter((line) => line.startsWith(`${add} `) && line.includes('.tgz'));
  assert.ok(found.length > 0, `The manual has no "${add}".`);
  return found.join('\n');
}

describe('from tarballs', () => {
  before(() => runOrExit('node', ['scripts/pack.mjs', join(scratch, 'tarballs')], { quiet: true }));

  for (const [manager, { add }] of Object.entries(MANAGERS)) {
    test(`the manual's commands for ${manager} install them, and the README's first program runs`, async () => {
      // Yarn 1 would keep a tarball by its name and version.
      const env = { TENON: scratch, ...(manager === 'Yarn 1' && { YARN_CACHE_FOLDER: join(scratch, 'yarn cache') }) };
      const project = await projectFor(manager, `${manager} from tarballs`, { env });
      await project.run(documented(add));
      await assertFirstProgramRuns(manager, project);
    });
  }

  describe('an Express app', () => {
    const tarballs = (...names) =>
      packages()
        .flatMap((pkg) => (names.includes(pkg.name) ? [`../tarballs/${tarballOf(pkg)}`] : []))
        .join(' ');
    const install = `npm install ${tarballs('core', 'decorators', 'express')}\nnpm install -D ${tarballs('compiler', 'cli')}`;
    const { dir, run } = app('from tarballs', install);

    test('a production install runs the app with neither the compiler nor TypeScript', async () => {
      await run('npm ci --omit=dev');
      for (const name of ['typescript', '@tenon/compiler', '@tenon/cli']) {
        assert.ok(!existsSync(join(dir, 'node_modules', name)), `${name} is installed`);
      }
      assert.match(await run('node dist/server.js'), /^Hello, Ada/);
      assert.match(await run('node dist/first.js'), firstProgram().prints);
    });
  });
});
