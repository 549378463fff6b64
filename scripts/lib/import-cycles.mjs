// Finds files that import each other in a circle. An import of types alone counts too.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import ts from 'typescript';

const known = new Map();

/** The file that a relative specifier names. */
export function fileOf(specifier, importer) {
  const path = resolve(dirname(importer), specifier.replace(/\.js$/, ''));
  return [`${path}.ts`, `${path}/index.ts`].find(existsSync);
}

function importsOf(file) {
  const { mtimeMs } = statSync(file);
  if (known.get(file)?.mtimeMs !== mtimeMs) {
    const specifiers = ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles.map(({ fileName }) => fileName);
    const files = specifiers.filter((each) => each.startsWith('.')).flatMap((each) => fileOf(each, file) ?? []);
    known.set(file, { mtimeMs, files });
  }
  return known.get(file).files;
}

/** The shortest chain of imports from one file to another, if there is one. */
export function chainOf(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, chain] of chains) {
    if (file === to) return chain;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}
