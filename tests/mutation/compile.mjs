// Compiles everything once, into a copy of `packages/`, so that no mutant pays for a compiler. Files keep their names.
import { transformSync } from 'esbuild';
import { cpSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** All tests of these packages run. Parts of the core serve only the other five. */
const PACKAGES = ['core', 'decorators', 'modules', 'express', 'fastify', 'fetch'];

/** The compiler writes its formats with the core's code. Its other tests make too many programs to repeat for a mutant. */
const FORMAT_TESTS = [
  ...['format-1.test', 'format-2.test', 'compile', 'support'].map((name) => `packages/compiler/test/${name}.ts`),
  'packages/cli/test/support.ts',
];

export const sourcesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.ts') && !name.endsWith('.d.ts'))
    .map((name) => join(folder, name))
    .sort();

/** `mutated` has the text to use in place of some files. Gives the names of the test files. */
export function compile(work, mutated) {
  const require = createRequire(import.meta.url);
  const [[, options]] = Object.values(require('../../jest.config.js').transform);
  const transformer = require('../../scripts/jest-transform.js').createTransformer({ ...options, tsJest: false });
  const write = (file, code) => {
    mkdirSync(dirname(join(work, file)), { recursive: true });
    writeFileSync(join(work, file), code);
  };
  for (const file of [...PACKAGES, 'compiler'].flatMap((name) => sourcesIn(`packages/${name}/src`))) {
    const text = mutated.find(({ name }) => name === file)?.content ?? readFileSync(file, 'utf8');
    write(file, transformSync(text, { loader: 'ts', format: 'cjs', target: 'es2022' }).code);
  }
  // The tests need their snapshots and fixtures beside them.
  const folders = PACKAGES.map((name) => `packages/${name}/test`);
  for (const folder of [...folders, 'packages/compiler/test/fixtures'])
    cpSync(folder, join(work, folder), { recursive: true });
  const files = [...folders.flatMap(sourcesIn).filter((file) => !file.includes('/test/types/')), ...FORMAT_TESTS];
  const rootDir = process.cwd();
  for (const file of files)
    write(file, transformer.process(readFileSync(file, 'utf8'), join(rootDir, file), { config: { rootDir } }).code);
  return files.filter((file) => file.endsWith('.test.ts'));
}
