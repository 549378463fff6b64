// npm run build [-- PACKAGE... --no-types --force]
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { rollup } from 'rollup';
import { codeConfig, declarationDir, typesConfig } from '../rollup.config.mjs';
import { runOrExit } from './lib/process.mjs';
import { filesIn, packages, root } from './lib/workspace.mjs';

const SETTINGS = [
  'rollup.config.mjs',
  'scripts/lib/same-version.mjs',
  // The compiler is built with the core's definition of the metadata format.
  ...['digest', 'metadata', 'packed-text', 'packing'].map((name) => `packages/core/src/model/${name}.ts`),
  // It is built with the core's check of options too.
  ...['kind-of', 'options'].map((name) => `packages/core/src/diagnostics/${name}.ts`),
  'tsconfig.base.json',
  'scripts/tsconfig.build.json',
  'package-lock.json',
];

const isDeclaration = (file) => /\.d\.m?ts$/.test(file);
const outputsOf = (pkg, part) =>
  filesIn(join(pkg.dir, 'dist')).filter((file) => isDeclaration(file) === (part === 'types'));
const stampOf = (pkg, part) => join(root, '.cache/build', `${pkg.name}.${part}`);

function hashOf(files) {
  const hash = createHash('sha256');
  for (const file of files.filter((name) => existsSync(name))) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

function inputsOf(pkg) {
  const settings = SETTINGS.map((file) => join(root, file));
  return hashOf([...settings, join(pkg.dir, 'package.json'), ...filesIn(join(pkg.dir, 'src'))]);
}

function isCurrent(pkg, part) {
  const stamp = stampOf(pkg, part);
  return existsSync(stamp) && readFileSync(stamp, 'utf8') === pkg.inputs + hashOf(outputsOf(pkg, part));
}

function onwarn(warning) {
  if (warning.code === 'MISSING_EXPORT' || warning.code === 'UNRESOLVED_IMPORT') throw new Error(warning.message);
  // It is about the declarations of those who import the entry, and only Tenon's own packages import this one.
  if (warning.message.includes('Entry "internal.d.ts" still references private')) return;
  if (warning.code !== 'EMPTY_BUNDLE' && warning.code !== 'UNUSED_EXTERNAL_IMPORT') console.warn(warning.message);
}

async function build(pkg, part, { output, ...input }) {
  const bundle = await rollup({ ...input, onwarn, preserveEntrySignatures: 'strict' });
  for (const file of outputsOf(pkg, part)) rmSync(file);
  for (const options of output) await bundle.write(options);
  await bundle.close();
  mkdirSync(join(root, '.cache/build'), { recursive: true });
  writeFileSync(stampOf(pkg, part), pkg.inputs + hashOf(outputsOf(pkg, part)));
}

async function main() {
  const { values, positionals: names } = parseArgs({
    allowPositionals: true,
    options: { 'no-types': { type: 'boolean' }, force: { type: 'boolean' } },
  });
  const all = packages();
  const unknown = names.find((name) => !all.some((pkg) => pkg.name === name));
  if (unknown) throw new Error(`There is no package "${unknown}". Choose from: ${all.map((p) => p.name).join(', ')}.`);

  const chosen = all
    .filter((pkg) => (names.length === 0 || names.includes(pkg.name)) && Object.keys(pkg.entries).length > 0)
    .map((pkg) => ({ ...pkg, inputs: inputsOf(pkg) }));
  // npm packs only what lies in a package's own folder.
  for (const pkg of chosen) copyFileSync(join(root, 'LICENSE'), join(pkg.dir, 'LICENSE'));
  const stale = (part) => chosen.filter((pkg) => values.force || !isCurrent(pkg, part));
  const [code, types] = [stale('code'), values['no-types'] ? [] : stale('types')];

  // Checking types is the job of `npm run typecheck`.
  const emit = ['--noEmit', 'false', '--noCheck', '--declaration', '--emitDeclarationOnly', '--outDir', declarationDir];
  const declarations = types.length > 0 && runOrExit('tsc', ['-p', 'scripts/tsconfig.build.json', ...emit]);
  for (const pkg of code) await build(pkg, 'code', codeConfig(pkg));
  await declarations;
  for (const pkg of types) await build(pkg, 'types', await typesConfig(pkg));

  const built = new Set([...code, ...types].map((pkg) => pkg.name));
  console.log(built.size > 0 ? `Built ${[...built].join(', ')}` : 'The packages are up to date');
}

main().catch((error) => {
  console.error(error.message);
  process.exit(1);
});
