// The results as the table of docs/performance.md.
import { readFileSync } from 'node:fs';
import { figure, machine } from '../measuring.mjs';
import { CASES } from './cases.mjs';
import { CONTENDERS } from './contenders.mjs';
import { METERS } from './meters.mjs';

/** What the table shows: the ratio to wiring by hand, or else the value itself. */
const scoreOf = (id, result) => (METERS[CASES[id].meter].isExact ? result.value : result.ratio);

export const failureOf = ({ error }) => (/^over \d/.test(error) ? error : 'fails');

function cell(id, result) {
  if (!result) return '–';
  if (result.error) return failureOf(result);
  const { unit, isExact } = METERS[CASES[id].meter];
  const { low, median, high } = scoreOf(id, result);
  return isExact ? `${figure(median)} ${unit}` : `${figure(median)} ±${Math.ceil((50 * (high - low)) / median)}%`;
}

function versionOf({ name, packages }) {
  const { dependencies } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url)));
  const version = dependencies[packages?.[0]];
  return version ? `${name} ${version}` : [];
}

export function table(results, clock) {
  const names = Object.keys(CONTENDERS).filter((name) => name !== 'hand');
  const header = ['Case', 'By hand', ...names.map((name) => CONTENDERS[name].name)];
  const rows = Object.entries(results).map(([id, row]) => [
    `${id.length === 1 ? `${id}. ` : ''}${CASES[id].title}`,
    row.hand ? `${figure(row.hand.value.median)} ${METERS[CASES[id].meter].unit}` : '–',
    ...names.map((name) => cell(id, row[name])),
  ]);
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  return `${lines.join('\n')}\n\n${machine()}${clock === 'cpu' ? ', by processor time' : ''}.\n${Object.values(CONTENDERS).flatMap(versionOf).join(', ')}.`;
}
