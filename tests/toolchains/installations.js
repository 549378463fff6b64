// The sets of tools beside which the packed packages are installed. `node` is the least version that a set needs.
const { dependencies, devDependencies } = require('../../examples/next/package.json');

const COMMON = '@types/node@20 esbuild@0.28 rollup@4 webpack@5';

const vitest = (major) => `vitest@${major} @vitest/coverage-v8@${major} @vitest/coverage-istanbul@${major}`;

const ofExample = Object.entries({ ...dependencies, ...devDependencies })
  .filter(([name]) => !name.startsWith('@tenon/'))
  .map(([name, range]) => `${name}@${range}`);

exports.NODES = [20, 22, 24, 26];

exports.INSTALLATIONS = {
  5: { title: 'TypeScript 5', tools: `${COMMON} typescript@5.9 jest@29 ts-jest@29 vite@7 vitest@3 ts-loader@9` },
  6: {
    title: 'TypeScript 6',
    tools: `${COMMON} typescript@6.0 jest@30 ts-jest@29 vite@8 vitest@4 mocha@11 ts-loader@9 swc-loader@0.2 @swc/core@1 @rollup/plugin-typescript@12 tslib@2`,
  },
  7: { title: 'TypeScript 7', tools: `${COMMON} typescript@7 jest@30 vite@8 vitest@4` },
  newer: {
    title: 'Newer tools',
    node: 24,
    tools: '@types/node@24 typescript@6.0 vite@8 vitest@5 tsdown@0.23 @rspack/core@2 @rspack/cli@2',
  },
  judge: {
    title: 'With and without Tenon',
    tools: `${COMMON} typescript@5.9 ts-node@10 jest@30 ts-jest@29 ts-loader@9 vite@8 ${vitest(4)} @rollup/plugin-typescript@12 tslib@2 reflect-metadata@0.2`,
  },
  'newer-judge': {
    title: 'With and without Tenon, newer tools',
    node: 24,
    tools: `@types/node@24 typescript@7 vite@8 ${vitest(5)} reflect-metadata@0.2`,
  },
  runtimes: {
    title: 'Other runtimes',
    tools: '@types/node@20 bun@1 deno@2 workerd@1 esbuild@0.28 @cloudflare/workers-types',
  },
  next: { title: 'Next.js', tools: ofExample.join(' ') },
};
