// Projects that are less tidy than the app.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { app, node, services, THROWN_AT, tsconfig } = require('./support');

/** The forms that files take on people's machines. */
function untidy(project) {
  const base = JSON.stringify(
    tsconfig({ rootDir: '../src', outDir: '../dist', paths: { '~/*': ['../src/*'] } }).compilerOptions,
  );
  project.write({
    'config/base.json': `{ "compilerOptions": ${base} }`,
    'tsconfig.json': `\uFEFF// The app.\r\n{\r\n  "extends": "./config/base.json", /* shared */\r\n  "include": ["src",],\r\n}`,
  });
  project.edit(
    'src/services.ts',
    (text) => `\uFEFF${text.replace('./types.js', '~/types.js').replaceAll('\n', '\r\n')}`,
  );
  project.edit('src/app.ts', (text) => text.replaceAll('\n', '\r\n'));
}

/** The app's types and services in files of every kind. */
function mixed(project) {
  const take = (name) => readFileSync(join(project.dir, 'src', name), 'utf8');
  project.write({
    'src/clocks.cts': take('clocks.ts'),
    'src/clocks.ts': `export type { DayClock, NightClock } from './clocks.cjs';`,
    'src/open.mts': take('app.ts').replace('./services.js', './view/services.js'),
    'src/app.ts': `export { open } from './open.mjs';`,
    'src/view/services.tsx': `${services.replace('./types.js', '../types.js')}
      const h = (tag: unknown) => tag;
      declare global { namespace JSX { interface IntrinsicElements { p: object } } }
      export const view = <p />;`,
  });
}

const HOSTS = {
  'tenon build': ['tenon build', node('main.js')],
  'tenon run': ['tenon run src/main.ts'],
  jest: ['jest'],
  vitest: ['vitest run'],
  esbuild: ['node esbuild.mjs', node('main.cjs')],
  rollup: ['rollup -c', node('main.mjs')],
  webpack: ['node webpack.cjs', node('main.cjs')],
};

module.exports = Object.entries(HOSTS).flatMap(([tool, commands]) => [
  app(`${tool} with paths, extends, comments, byte-order marks and CRLF`, commands, { prepare: untidy }),
  ...(['jest', 'webpack'].includes(tool)
    ? []
    : [
        app(`${tool} with .tsx, .mts and .cts`, commands, {
          type: 'module',
          options: { jsx: 'react', jsxFactory: 'h', isolatedModules: true },
          prepare: mixed,
          thrownAt: THROWN_AT.replace('.ts', '.tsx'),
        }),
      ]),
]);
