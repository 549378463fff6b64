// All mutants take hours, so a run tests a random share of them. Only that share is put into the code.
import { Instrumenter } from '@stryker-mutator/instrumenter';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';

const silent = { debug() {}, info() {}, warn() {}, isDebugEnabled: () => false };
const instrument = (files, ignorers) =>
  new Instrumenter(silent).instrument(files, { plugins: null, excludedMutations: [], ignorers });

const LISTS = '.cache/mutants';
const lockFile = readFileSync(new URL('package-lock.json', import.meta.url), 'utf8');
const hashOf = (text) => createHash('sha256').update(text).digest();

/** Listing the mutants of all files takes most of a minute, so each list is kept on disk. */
async function mutantsOf(file) {
  const path = `${LISTS}/${hashOf(JSON.stringify([file, lockFile])).toString('hex')}.json`;
  if (!existsSync(path)) {
    // An ignored mutant is listed, but not put into the code.
    const { mutants } = await instrument([{ ...file, mutate: true }], [{ shouldIgnore: () => 'only listed' }]);
    mkdirSync(LISTS, { recursive: true });
    writeFileSync(path, JSON.stringify(mutants));
  }
  return JSON.parse(readFileSync(path, 'utf8'));
}

/** Stryker's own ids are positions in a list, which differ between the two passes. */
const identityOf = ({ fileName, location, replacement }) => JSON.stringify([fileName, location, replacement]);

/** A number from 0 to 1, which stays the same for a mutant and a seed. */
const lotOf = (mutant, seed) => hashOf(`${seed} ${identityOf(mutant)}`).readUInt32BE() / 2 ** 32;

const plainNames = (code) => code.replace(/\b(stry[A-Za-z]+)_\w+/g, '$1');

/**
 * Many mutants replace a condition with `true` or `false`. A test in which the condition always has that value cannot
 * catch one, and need not run. So where Stryker counts a hit, `(stryCov("7"), x)`, this also counts under the id `7 same`
 * each time that `x` is what the mutant gives.
 */
function withProbes(code, mutants) {
  return code.replace(/\((stryCov)\(([^)]*)\), /g, (whole, count, list) => {
    const ids = JSON.parse(`[${list}]`);
    const conditions = mutants
      .filter(({ id, replacement }) => ids.includes(id) && ['true', 'false'].includes(replacement))
      .map(({ id, replacement }) => `["${id}", ${replacement}]`);
    return conditions.length > 0 ? `(${count}(${list}), stryProbe(${conditions}))(` : whole;
  });
}

/**
 * Takes files as `{ name, content }`. Gives the number of all their mutants, the sample in random order, and the files with a switch at
 * each mutant of the sample.
 */
export async function sample(files, { percent, seed }) {
  const isDrawn = (mutant) => lotOf(mutant, seed) < percent / 100;
  const all = [];
  for (const file of files) all.push(...(await mutantsOf(file)));
  const drawn = all.filter(isDrawn);
  const rangesIn = (name) => drawn.filter(({ fileName }) => fileName === name).map(({ location }) => location);
  const ranged = files.map((file) => ({ ...file, mutate: rangesIn(file.name) })).filter(({ mutate }) => mutate.length);
  const placed = await instrument(ranged, []);
  const mutants = placed.mutants.filter(isDrawn).sort((a, b) => lotOf(a, seed) - lotOf(b, seed));
  if (mutants.length !== drawn.length) throw new Error(`Stryker placed ${mutants.length} of ${drawn.length} mutants.`);
  const probed = placed.files.map(({ name, content }) => ({ name, content: withProbes(plainNames(content), mutants) }));
  return { population: all.length, mutants, files: probed };
}
