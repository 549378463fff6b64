// A library and its user, packed or in one workspace.
const assert = require('node:assert/strict');
const { mkdirSync, symlinkSync } = require('node:fs');
const { join } = require('node:path');
const { ALL, node, tsconfig } = require('./support');

const MAIL = 'bye\nshop: hello 1 bye\n';

function libraryAndUser(project, options) {
  project.copy('library', 'mail');
  project.copy('library-user.ts', 'app/src/main.ts');
  project.copy('configs', 'app');
  project.write({
    'mail/tsconfig.json': tsconfig({ declaration: true, ...options }),
    'app/package.json': { name: 'app', type: 'module' },
    'app/tsconfig.json': tsconfig(),
  });
  mkdirSync(join(project.dir, 'app/node_modules/@acme'), { recursive: true });
}

function linkLibrary(project) {
  symlinkSync('../../../mail', join(project.dir, 'app/node_modules/@acme/mail'));
}

const inApp = { cwd: 'app' };

module.exports = [
  {
    name: 'a packed library has the same keys on both sides',
    on: ALL,
    quick: true,
    async run(project) {
      libraryAndUser(project);
      await project.run('tenon build', { cwd: 'mail' });
      await project.run('npm pack --pack-destination ..', { cwd: 'mail' });
      mkdirSync(join(project.dir, 'app/node_modules/@acme/mail'));
      await project.run('tar -xzf acme-mail-1.0.0.tgz --strip-components=1 -C app/node_modules/@acme/mail');
      await project.run('tenon build', inApp);
      assert.equal(await project.run(node('main.js'), inApp), MAIL);

      project.edit('app/node_modules/@acme/mail/dist/mailer.js', (text) => text.replaceAll('$tenon2|', '$tenon3|'));
      assert.match(
        await project.output(node('main.js'), inApp),
        /unsupported-metadata: .* format 3, and this release reads/,
      );
    },
  },
  {
    name: 'a built workspace behind a symlink, as a project reference',
    on: ALL,
    async run(project) {
      libraryAndUser(project, { composite: true });
      linkLibrary(project);
      project.write({ 'app/tsconfig.json': tsconfig({}, { references: [{ path: '../mail' }] }) });
      await project.run('tenon build', inApp);
      assert.equal(await project.run(node('main.js'), inApp), MAIL);
      assert.equal(await project.run('tenon run src/main.ts', inApp), MAIL);
    },
  },
  {
    name: 'a built workspace behind a symlink, with no reference',
    async run(project) {
      libraryAndUser(project);
      linkLibrary(project);
      await project.run('tenon build', { cwd: 'mail' });
      assert.equal(await project.run('tenon run src/main.ts', inApp), MAIL);
    },
  },
  {
    name: 'a workspace that exports its TypeScript source',
    async run(project) {
      libraryAndUser(project);
      linkLibrary(project);
      project.edit('mail/package.json', (text) => text.replaceAll(/dist\/(\w+)\.js/g, 'src/$1.ts'));
      assert.equal(await project.run('tenon run src/main.ts', inApp), MAIL);
      await project.run('node esbuild.mjs', inApp);
      assert.equal(await project.run(node('main.cjs'), inApp), MAIL);
    },
  },
];
