// npm run bench [-- CASE... --only tenon,awilix --launches N --cpu --write]: Tenon beside hand-written wiring and its peers.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { CASES } from './compare/cases.mjs';
import { chart } from './compare/chart.mjs';
import { CONTENDERS } from './compare/contenders.mjs';
import { measure } from './compare/measure.mjs';
import { METERS } from './compare/meters.mjs';
import { table } from './compare/table.mjs';
import { figure, machine } from './measuring.mjs';
import { installPeers, prepare } from './prepare.mjs';
import { publish } from './publish.mjs';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

function refuse(message) {
  console.error(message);
  process.exit(2);
}

function pick(given, known, what) {
  const unknown = given.find((name) => !Object.hasOwn(known, name));
  if (unknown) refuse(`There is no ${what} "${unknown}". Choose from: ${Object.keys(known).join(', ')}.`);
  return given.length ? given : Object.keys(known);
}

function readArguments() {
  const options = {
    only: { type: 'string' },
    launches: { type: 'string', default: '5' },
    cpu: { type: 'boolean' },
    write: { type: 'boolean' },
  };
  try {
    return parseArgs({ allowPositionals: true, options });
  } catch (error) {
    refuse(`${error.message.split('. ')[0]}. The options are --${Object.keys(options).join(', --')}.`);
  }
}

const { values, positionals } = readArguments();
const ids = pick(positionals, CASES, 'case');
const names = [...new Set(['hand', ...pick(values.only?.split(',') ?? [], CONTENDERS, 'contender')])];
const options = { launches: Number(values.launches), clock: values.cpu ? 'cpu' : 'wall' };
if (!Number.isInteger(options.launches) || options.launches < 1) refuse('--launches takes a whole number above 0.');
if (values.write && (positionals.length || values.only)) refuse('--write takes a whole run.');

await installPeers();
await prepare('core', 'decorators', 'compiler', 'cli', 'modules', 'express');

console.log(
  `${machine()}. Medians${values.cpu ? ' of processor time' : ''}, with the quartiles of the ratio to wiring by hand.`,
);
const results = {};
for (const id of ids) {
  const { title, target, meter } = CASES[id];
  const { unit, isExact } = METERS[meter];
  console.log(`\n${id}: ${title}${target ? ` (target ${target})` : ''}`);
  results[id] = await measure(id, names, options);
  for (const [name, { error, value, ratio }] of Object.entries(results[id])) {
    const compared =
      error || isExact ? '' : `${figure(ratio.median).padStart(9)} × (${figure(ratio.low)} to ${figure(ratio.high)})`;
    const text = error ? `fails: ${error.split('\n')[0].slice(0, 100)}` : `${figure(value.median).padStart(9)} ${unit}`;
    console.log(`  ${CONTENDERS[name].name.padEnd(20)}${text}${compared}`);
    if (error && CONTENDERS[name].packages.includes('@tenon/core')) process.exitCode = 1;
  }
}

if (values.write && !process.exitCode) {
  await publish('speed', table(results, options.clock));
  writeFileSync(here('../docs/images/performance.svg'), chart(results));
}
