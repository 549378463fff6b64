// The part of the matrix that CI runs: every host once, and Node 24 and 26. An entry is the installation, the name of
// the case and, for a case that runs on every Node, the version.
exports.IN_CI = [
  [6, 'tenon build, ES modules, verbatimModuleSyntax', 26],
  [6, 'tenon run, CommonJS', 24],
  [6, 'tenon run, CommonJS', 26],
  [6, 'node --import, ES modules', 24],
  [6, 'node --import, ES modules', 26],
  [6, 'jest, through ts-jest where that is installed', 26],
  [6, 'rollup'],
  [6, 'esbuild, minified'],
  [6, 'webpack with swc-loader'],
  [6, 'tsc on a rewritten copy'],
  ['newer', 'vitest injects the new type when an alias changes under a warm cache'],
  ['newer', 'rspack with the loader'],
  ['newer', 'tsdown, with declarations'],
  ['runtimes', 'bun run, set up by tenon init'],
  ['runtimes', 'bun test, set up by tenon init'],
  ['runtimes', 'Bun.build, minified'],
  ['runtimes', 'deno run'],
  ['runtimes', 'workerd with nodejs_als keeps the scope across an await, once it is given the class'],
  ['next', 'next build and next start share one container between a page and a route handler'],
];
