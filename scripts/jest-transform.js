// `@tenon/compiler/jest`, bundled from its source when jest starts, so that tests need no build.
const { buildSync } = require('esbuild');
const { createRequire } = require('node:module');
const { join } = require('node:path');
const { compileFunction } = require('node:vm');

const entry = join(__dirname, '../packages/compiler/src/jest.ts');
const [{ text }] = buildSync({
  entryPoints: [entry],
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'es2022',
  write: false,
}).outputFiles;

// The compiler keys its cache by the code around `__dirname`, so an edit of its source empties the cache.
const load = compileFunction(text, ['module', 'require', '__dirname'], { filename: '@tenon/compiler/jest' });
load(module, createRequire(entry), join(entry, '../cache'));
