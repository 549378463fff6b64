import { project } from './support';

const installed = { '@tenon/core': '*', '@tenon/cli': '*', '@tenon/compiler': '*' };
const LOADER = '--import @tenon/compiler/register';

const withScripts = (scripts: Record<string, string>, files: object = {}, more: object = {}) =>
  project({ 'package.json': { scripts, dependencies: { ...installed, ...more } }, 'tsconfig.json': {}, ...files });

/** Scripts, and what each becomes. */
const REWRITTEN = [
  ['yarn tsc', 'yarn tenon build'],
  ['pnpm exec tsc -b', 'pnpm exec tenon build -b'],
  ['dotenv -e .env.test -- tsx src/main.ts', 'dotenv -e .env.test -- tenon run src/main.ts'],
  [
    'NODE_OPTIONS="--max-old-space-size=4096 --no-warnings" tsc 2>&1',
    'NODE_OPTIONS="--max-old-space-size=4096 --no-warnings" tenon build 2>&1',
  ],
  ['(rimraf lib; npx --no tsc --outDir lib)', '(rimraf lib; npx --no tenon build --outDir lib)'],
  ['deno run -A src/main.ts', 'deno run --preload npm:@tenon/compiler/register -A src/main.ts'],
];

/** Scripts that run TypeScript and stay as they are, with a part of the advice. */
const NAMED = [
  ['tsc-watch --onSuccess "node dist/main.js"', 'tenon run --watch FILE'],
  ['NODE_OPTIONS="--import tsx" node src/main.js', `NODE_OPTIONS: ${LOADER}`],
  ["cross-env NODE_OPTIONS='--loader ts-node/esm' mocha", `NODE_OPTIONS: ${LOADER}`],
  ['pnpm dlx tsx@4 src/main.ts', 'tenon run FILE'],
  ['./node_modules/.bin/tsc', 'tenon build'],
  ['node node_modules/typescript/bin/tsc', 'tenon build'],
  ['tsc src/main.ts', 'tenon build'],
  ['concurrently "npm:lint" "yarn tsc -w"', 'tenon build'],
  ['nodemon --exec ts-node src/main.ts', 'tenon run FILE'],
  ['nodemon src/main.ts', 'tenon run --watch FILE'],
  ['node --experimental-strip-types src/main.ts', 'tenon run FILE'],
  ['node -r @swc-node/register main', `${LOADER} in place of its loader`],
  ['some-runner src/main.ts', 'tenon run FILE'],
  ['deno run --allow-net src/main.ts', '--preload npm:@tenon/compiler/register'],
  ['bun build src/main.ts --outdir dist', 'Bun.build'],
  ['webpack --mode production', '@tenon/compiler/webpack'],
  ['next build --webpack', '@tenon/compiler/webpack'],
  ['vite build web', 'web/vite.config.js'],
  ['wrangler deploy', 'the output of tenon build'],
  ['turbo run build', 'tenon init in each package'],
];

const HARMLESS = [
  'eslint --ext ts,tsx src/main.ts',
  'prettier --write "src/**/*.ts"',
  'yarn tsc --noEmit',
  'concurrently "tsc --noEmit" "tenon run src/main.ts"',
  'nodemon -e ts --exec "tenon run src/main.ts"',
  `NODE_OPTIONS="${LOADER}" ava`,
  'node dist/main.js',
  'yarn s0 && npm run s1',
  'bun run src/main.ts',
];

describe('scripts', () => {
  const all = [...REWRITTEN.map(([script]) => script), ...NAMED.map(([script]) => script), ...HARMLESS];
  const app = withScripts(Object.fromEntries(all.map((script, i) => [`s${i}`, script])), { 'web/index.html': '' });
  let stdout: string;
  beforeAll(async () => void ({ stdout } = await app.tenon('init')));
  const now = (script: string) => JSON.parse(app.read('package.json')).scripts[`s${all.indexOf(script)}`];
  const adviceOn = (script: string) =>
    stdout.split(`"s${all.indexOf(script)}", which compiles without Tenon`)[1]?.split('\n')[1];

  test.each(REWRITTEN)('%s is rewritten', (script, after) =>
    expect([now(script), adviceOn(script)]).toEqual([after, undefined]),
  );
  test.each(NAMED)('%s is named', (script, advice) =>
    expect([now(script), adviceOn(script)]).toEqual([script, expect.stringContaining(advice)]),
  );
  test.each(HARMLESS)('%s needs nothing', (script) =>
    expect([now(script), adviceOn(script)]).toEqual([script, undefined]),
  );
});

test.each([
  [
    'a build that is not known',
    { build: 'node scripts/build.js', start: 'tenon run a.ts' },
    {},
    '\n    node scripts/build.js',
  ],
  [
    'a build in another folder',
    { build: 'cd web && jest' },
    { 'jest.config.json': '["@tenon/compiler/jest"]' },
    'jest, in web',
  ],
  [
    'a loader in the settings of mocha',
    { test: 'mocha' },
    { '.mocharc.yml': 'require: tsx\n' },
    '.mocharc.yml has settings that run tsx',
  ],
  ['workspaces', { build: 'tenon build' }, { 'pnpm-workspace.yaml': 'packages:\n  - apps/*\n' }, 'lists workspaces'],
  ['no build', {}, {}, 'no build was set up'],
])('a project with %s is not told that there is nothing to change', async (_, scripts, files, told) => {
  const { stdout } = await withScripts(scripts, files).tenon('init');
  expect(stdout).toContain(told);
  expect(stdout).not.toContain('Nothing to change');
});

const RULE = `'*.{ts,tsx}': { loaders: ['@tenon/compiler/loader'] }`;
const PRELOAD = 'preload = ["@tenon/compiler/bun"]';

describe('a project with Next.js, rspack, tsdown and Bun', () => {
  const EDITS = [
    [
      'next.config.ts',
      `const config: NextConfig = {\n  reactStrictMode: true,\n};\nexport default config;\n`,
      `const config: NextConfig = {\n  turbopack: { rules: { ${RULE} } },\n  reactStrictMode: true,\n};\nexport default config;\n`,
    ],
    [
      'next.config.js',
      `module.exports = { turbopack: { rules: { '*.svg': svg } } };\n`,
      `module.exports = { turbopack: { rules: { ${RULE}, '*.svg': svg } } };\n`,
    ],
    [
      'rspack.config.js',
      `module.exports = {};\n`,
      `const { tenon } = require('@tenon/compiler/webpack');\n\nmodule.exports = { plugins: [tenon()] };\n`,
    ],
    [
      'tsdown.config.mjs',
      undefined,
      `import tenon from '@tenon/compiler/rollup';\n\nexport default { plugins: [tenon()] };\n`,
    ],
    [
      'build.mjs',
      `await Bun.build({ minify: true });\n`,
      `import tenon from '@tenon/compiler/bun';\n\nawait Bun.build({ plugins: [tenon()], minify: true });\n`,
    ],
    ['bunfig.toml', undefined, `${PRELOAD}\n\n[test]\n${PRELOAD}\n`],
  ] as const;
  const scripts = { build: 'next build && rspack build && tsdown && bun build.mjs', test: 'bun test' };
  const app = withScripts(scripts, Object.fromEntries(EDITS.flatMap(([file, text]) => (text ? [[file, text]] : []))));
  beforeAll(() => app.tenon('init'));

  test.each(EDITS)('%s gets Tenon', (file, _, after) => expect(app.read(file)).toBe(after));
  test('a second run has nothing to change', async () =>
    expect((await app.tenon('init')).stdout).toContain('Nothing to change.'));
});

test.each([
  [
    'lists of its own, a byte-order mark and CRLF',
    `\ufeffpreload = [\r\n  "./a.ts",\r\n]\r\n\r\n[test] # ours\r\npreload = './b.ts'\r\n`,
    `\ufeffpreload = ["@tenon/compiler/bun", \r\n  "./a.ts",\r\n]\r\n\r\n[test] # ours\r\npreload = ["@tenon/compiler/bun", './b.ts']\r\n`,
  ],
  [
    'only tables',
    `[install]\nexact = true\n[test]\ncoverage = true`,
    `${PRELOAD}\n\n[install]\nexact = true\n[test]\n${PRELOAD}\ncoverage = true`,
  ],
  ['lines that end in CR, which is left alone', '[test]\rcoverage = true\r', '[test]\rcoverage = true\r'],
  ['a dotted key, which is left alone', `test.coverage = true\n`, `test.coverage = true\n`],
])('a bunfig.toml with %s keeps its settings', async (_, before, after) => {
  const app = withScripts({}, { 'bunfig.toml': before }, { '@types/bun': '*' });
  const { stdout } = await app.tenon('init');
  expect(app.read('bunfig.toml')).toBe(after);
  expect(stdout).toContain(before === after ? 'bunfig.toml cannot be edited safely' : "bunfig.toml has Tenon's plugin");
});

test("ts-jest's type checks are kept where it had them", async () => {
  const configs = {
    'jest.config.json': [{ preset: 'ts-jest/presets/default-esm' }, true],
    'plain.json': [{ transform: { ts$: 'ts-jest' } }, true],
    'quiet.json': [{ transform: { ts$: ['ts-jest', { diagnostics: false }] } }, false],
    'isolated.json': [{ transform: { ts$: ['ts-jest', { tsconfig: '<rootDir>/tsconfig.isolated.json' }] } }, false],
  } as const;
  const names = Object.keys(configs);
  const app = withScripts(Object.fromEntries(names.map((name) => [name, `jest -c ${name}`])), {
    'tsconfig.isolated.json': { compilerOptions: { isolatedModules: true } },
    ...Object.fromEntries(Object.entries(configs).map(([name, [config]]) => [name, config])),
  });
  await app.tenon('init');
  expect(names.map((name) => app.read(name).includes('"typeCheck": true'))).toEqual(
    Object.values(configs).map(([, kept]) => kept),
  );
});
