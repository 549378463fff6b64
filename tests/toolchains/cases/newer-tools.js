// The tools that do not run on every version of Node 20.
const assert = require('node:assert/strict');
const { app, BUNDLER, cached, LEGACY, node, setUp } = require('./support');

const on = ['newer'];
const esm = { on, type: 'module', options: BUNDLER };
const RSPACK = ['rspack build', node('main.cjs')];
const editRspack = (change) => (project) => project.edit('rspack.config.cjs', change);

function tsdown(name, command, settings) {
  const { run, ...rest } = app(name, [command, node('main.mjs')], settings);
  async function runAndRead(project) {
    await run(project);
    const declarations = project.read('dist/services.d.mts');
    assert.match(declarations, /readonly users: Repository<User>;/);
    assert.doesNotMatch(declarations, /tenon\.class/);
  }
  return { ...rest, run: runAndRead };
}

module.exports = [
  cached('vitest', ['vitest run'], esm),
  app('rspack with the loader', RSPACK, { on }),
  app('rspack with the loader, legacy decorators, ES modules', RSPACK, { ...esm, options: { ...BUNDLER, ...LEGACY } }),
  app('rspack with the loader alone', RSPACK, {
    on,
    prepare: editRspack((text) => text.replace("'builtin:swc-loader', ", '')),
  }),
  app("rspack with webpack's plugin, set up by tenon init", ['tenon init', ...RSPACK], {
    on,
    prepare: editRspack((text) => text.replace(", '@tenon/compiler/loader'", '')),
  }),
  {
    name: 'rspack with the loader in the wrong place says so',
    on,
    async run(project) {
      const swapped = "'@tenon/compiler/loader', 'builtin:swc-loader'";
      await setUp(project, { prepare: editRspack((text) => text.replace(/'builtin.*loader'/, swapped)) });
      assert.match(await project.output('rspack build'), /invalid-setup: Tenon's loader runs after swc-loader/);
    },
  },
  cached('rspack', RSPACK, {
    on,
    prepare: editRspack((text) =>
      text.replace(
        'mode:',
        "cache: { type: 'persistent', storage: { type: 'filesystem', directory: '.cache' } }, mode:",
      ),
    ),
  }),
  app('webpack with the loader', ['node webpack.cjs', node('main.cjs')], {
    env: { RULE: JSON.stringify({ loader: '@tenon/compiler/loader' }) },
    prepare: (project) => project.edit('webpack.config.cjs', (text) => text.replace('tenon()', '')),
  }),
  tsdown('tsdown, with declarations', 'tsdown', esm),
  tsdown('tsdown, with isolatedDeclarations, in both formats', 'tsdown --format esm --format cjs', {
    ...esm,
    options: { ...BUNDLER, declaration: true, isolatedDeclarations: true },
  }),
  app('tsdown, legacy decorators, set up by tenon init', ['tenon init', 'tsdown', node('main.mjs')], {
    ...esm,
    options: { ...BUNDLER, ...LEGACY },
    prepare: (project) => project.edit('tsdown.config.mjs', (text) => text.replaceAll(/.*tenon.*\n/g, '')),
  }),
];
