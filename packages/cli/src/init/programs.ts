// What `tenon init` knows of the programs that scripts run.

export const ADVICE_FOR_A_FILE = 'tenon run FILE, or node --import @tenon/compiler/register FILE';
export const LOADER_FLAG = '--import @tenon/compiler/register';

/** Programs that compile or run TypeScript and that `tenon init` cannot set up, with what to use instead. */
const INSTEAD: readonly (readonly [programs: string, advice: string])[] = [
  ['tsc tsgo ttsc tspc swc babel sucrase', 'tenon build'],
  ['tsc-watch', 'tenon run --watch FILE, or tenon build --watch'],
  ['ts-node-dev tsnd', 'tenon run --watch FILE'],
  ['tsx ts-node ts-node-esm ts-node-script esno esr jiti swc-node babel-node tsimp', ADVICE_FOR_A_FILE],
  ['ts-mocha', 'mocha --import=@tenon/compiler/register'],
  ['ava tap typeorm-ts-node-commonjs typeorm-ts-node-esm', `the program itself, with NODE_OPTIONS="${LOADER_FLAG}"`],
  ['esbuild', 'a script that calls esbuild with the plugin from @tenon/compiler/esbuild'],
  ['tsup', 'tsup with the plugin from @tenon/compiler/esbuild in its esbuildPlugins'],
  ['nuxt nuxi astro electron-vite', "it with the plugin from @tenon/compiler/vite among Vite's plugins"],
  ['rsbuild rslib', "it with @tenon/compiler/loader in a rule of rspack's"],
  ['wrangler parcel ncc pkgroll unbuild microbundle tshy', 'it on the output of tenon build'],
  ['turbo nx lerna', 'tenon init in each package that it builds'],
];

export const adviceFor = (program: string): string | undefined =>
  INSTEAD.find(([programs]) => programs.split(' ').includes(program))?.[1];

/** Whether a name is that of a TypeScript file, other than declarations and the settings of tools. */
export const isSource = (name: string): boolean => /(?<!\.d|\.config)\.[cm]?tsx?$/.test(name);

/** These run no code of the project, even where they are given its TypeScript files. */
export const RUN_NO_PROJECT_CODE: ReadonlySet<string> = new Set(
  (
    'echo printf true exit test [ export set cd rm rimraf del del-cli trash mkdir mkdirp cp cpy cpx ncp copyfiles shx mv touch ' +
    'chmod cat tee find git husky docker eslint oxlint biome prettier dprint xo knip madge depcruise publint attw ' +
    'typedoc api-extractor tsc-alias vue-tsc svelte-check openapi-typescript prisma graphql-codegen drizzle-kit ' +
    'tailwindcss postcss sass lessc run-s run-p npm-run-all'
  ).split(' '),
);

/** These get Tenon in a configuration file, which `tenon init` writes if there is none. */
export const CONFIGURED: ReadonlySet<string> = new Set(['jest', 'vite', 'vitest', 'tsdown', 'next', 'nest']);

/** These get it in a configuration file too, but one with nothing else in it would not build. */
export const NEED_A_CONFIG: Readonly<Record<string, 'rollup' | 'webpack'>> = {
  rollup: 'rollup',
  rolldown: 'rollup',
  webpack: 'webpack',
  rspack: 'webpack',
};

/** The loaders that Tenon's takes the place of, as an option of Node or of a test runner names them. */
export const OTHER_LOADER = /\b(?:tsx|ts-node|jiti|esbuild-register|(?:swc-node|swc|babel)\/register)\b/;
