import { buildSync } from 'esbuild';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { project, repository } from './support';

const { version } = require('../package.json');

/** A project with copies of built packages, of which one claims to be of another release. */
function projectWith(other: string, files: Record<string, string> = {}) {
  const app = project(files);
  for (const name of ['core', 'decorators', 'modules']) {
    for (const part of ['package.json', 'dist']) {
      cpSync(join(repository, 'packages', name, part), join(app.dir, 'node_modules/@tenon', name, part), {
        recursive: true,
      });
    }
  }
  for (const file of ['package.json', 'dist/internal.js', 'dist/esm/internal.mjs']) {
    const path = join(app.dir, 'node_modules/@tenon', other, file);
    writeFileSync(path, readFileSync(path, 'utf8').replaceAll(version, '0.1.999'));
  }
  return app;
}

const MISMATCH = `version-mismatch: @tenon/decorators ${version} needs @tenon/core ${version}, and found 0.1.999.`;

describe('beside another version of the core', () => {
  const app = projectWith('core', { 'main.mjs': `import { Injectable } from '@tenon/decorators';\nInjectable();` });

  test('a package refuses to load', async () => {
    const { code, stderr } = await app.node(['main.mjs']);
    expect(stderr).toContain(MISMATCH);
    expect(stderr).toContain('Fix: install the same version of every @tenon package.');
    expect(code).toBe(1);
  });

  test('so does a bundle', async () => {
    buildSync({ absWorkingDir: app.dir, entryPoints: ['main.mjs'], bundle: true, outfile: 'bundle.cjs' });
    expect((await app.node(['bundle.cjs'])).stderr).toContain(MISMATCH);
  });
});

test('a command names each package of another version before it runs anything', async () => {
  expect(await projectWith('modules', { 'main.ts': 'console.log(1);' }).tenon('run', 'main.ts')).toEqual({
    code: 2,
    stdout: '',
    stderr: `tenon: version-mismatch: this is @tenon/cli ${version}, and the project has @tenon/modules 0.1.999.

  Fix: install the same version of every @tenon package.
`,
  });
});
