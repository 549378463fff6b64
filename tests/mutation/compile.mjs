// Compiles everything once, into a copy of `packages/`, so that no mutant pays for a compiler. Files keep their names.
import { cpSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import ts from 'typescript';

/** All tests of these packages run. Parts of the core serve only the others. */
const PACKAGES = ['core', 'decorators', 'modules', 'express', 'fastify', 'fetch', 'nestjs'];

/** The compiler's tests that run what they compile in their own process, where a mutant can reach it. */
const COMPILER_TESTS =
  /\/(format-\d|class-identity|long-types|injected-types|library-properties|discovery(-equivalence|-timing)?|judges\/\w+|fixes\/\w+)\.test\.ts$/;

export const sourcesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.ts') && !name.endsWith('.d.ts'))
    .map((name) => join(folder, name))
    .sort();

/** Stryker puts its own functions into each file. `switches.cjs` stands in for them, so that they count as no call of the core. */
const withoutStryker = () => (file) => {
  const isStrykers = (node) => /^stry[A-Z]/.test((node.name ?? node.expression?.expression)?.text ?? '');
  return ts.factory.updateSourceFile(
    file,
    file.statements.filter((node) => !isStrykers(node)),
  );
};

function toJavaScript(text) {
  const compilerOptions = { module: 'commonjs', target: 'es2022', esModuleInterop: true };
  return ts.transpileModule(text, { compilerOptions, transformers: { before: [withoutStryker] } }).outputText;
}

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
    write(file, toJavaScript(text));
  }
  // The tests need their snapshots and fixtures beside them.
  const folders = [...PACKAGES, 'compiler'].map((name) => `packages/${name}/test`);
  for (const folder of folders) cpSync(folder, join(work, folder), { recursive: true });
  const isUsed = (file) =>
    !/\/test\/types\/|compiler\/test\/fixtures\//.test(file) &&
    (!/^packages\/compiler\/.*\.test\.ts$/.test(file) || COMPILER_TESTS.test(file));
  const files = [...folders.flatMap(sourcesIn).filter(isUsed), 'packages/cli/test/support.ts'];
  const rootDir = process.cwd();
  for (const file of files)
    write(file, transformer.process(readFileSync(file, 'utf8'), join(rootDir, file), { config: { rootDir } }).code);
  return files.filter((file) => file.endsWith('.test.ts'));
}
