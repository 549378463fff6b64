// Watch modes and caches have to follow a type that changes.
const { BUNDLER, chooseNight, has, MIDNIGHT, NOON, setUp, THROWN_AT, watch, withoutTsJest } = require('./support');

const commitAll = async (project) => {
  project.write({ '.gitignore': '.cache\n' });
  for (const command of ['init', 'add .', '-c user.name=test -c user.email=test@example.com commit -m app'])
    await project.run(`git ${command}`);
};

module.exports = [
  watch('tenon build --watch', 'tenon build --watch', 'main.js', { ready: 'Watching' }),
  watch('tenon run --watch', 'tenon run --watch src/main.ts', undefined, { everyNode: true }),
  watch("vite's dev server", 'node vite-dev.mjs', undefined, { on: [5, 6], quick: true, type: 'module' }),
  watch('vite build --watch', 'vite build --watch', 'main.mjs', { on: [5, 6], type: 'module' }),
  watch('vitest', 'vitest watch', undefined, {
    on: [5, 6, 'newer'],
    type: 'module',
    ready: 'Watching for file changes',
  }),
  watch('rspack --watch', 'rspack build --watch', 'main.cjs', { on: ['newer'] }),
  watch('tsdown --watch', 'tsdown --watch', 'main.mjs', { on: ['newer'], type: 'module', options: BUNDLER }),
  watch('jest --watchAll', 'jest --watchAll', undefined, { ready: 'Ran all' }),
  watch('rollup --watch', 'rollup -c --watch', 'main.mjs', { type: 'module' }),
  watch("esbuild's watch()", 'node esbuild.mjs --watch', 'main.cjs'),
  watch('webpack --watch', 'node webpack.cjs --watch', 'main.cjs'),
  {
    name: 'jest --watch picks the tests that a changed type bears on',
    on: [5, 6],
    async run(project) {
      await setUp(project, { prepare: commitAll });
      const started = project.start('jest --watch');
      await project.until(() => started.output, 'No tests found');
      chooseNight(project);
      await project.until(() => started.output, MIDNIGHT);
    },
  },
  ...[undefined, withoutTsJest].map((jest) => ({
    name: `jest ${jest ? 'alone' : 'with ts-jest'} injects the new type when an alias changes under a warm cache`,
    quick: Boolean(jest),
    async run(project) {
      setUp(project, { jest });
      const output = await project.output('jest');
      for (const text of [NOON, THROWN_AT]) has(output, text);
      chooseNight(project);
      has(await project.output('jest'), MIDNIGHT);
    },
  })),
];
