// What .ci/run runs: `npm test`, the programs of earlier releases, and then the packaging tests beside a part of the
// toolchain matrix. Each ends with a line "N passed, N failed", and the one such line that is printed is their sum.
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { installNode } from './lib/tools.mjs';
import { root } from './lib/workspace.mjs';

const REPORTERS = ['spec', './scripts/lib/tally.mjs'].flatMap((name) => [
  `--test-reporter=${name}`,
  '--test-reporter-destination=stdout',
]);

/** Runs Node on a script, and gives its counts. A run that fails or counts nothing has at least one failure. */
async function part(name, args) {
  const start = Date.now();
  const child = spawn(process.execPath, args, { cwd: root, stdio: ['ignore', 'pipe', 'inherit'] });
  const closed = new Promise((resolve) => child.on('close', resolve));
  let [passed, failed] = [0, 0];
  for await (const line of createInterface({ input: child.stdout })) {
    const counts = /^(\d+) passed, (\d+) failed$/.exec(line);
    if (counts) [passed, failed] = counts.slice(1).map(Number);
    else console.log(`[${name}] ${line}`);
  }
  if ((await closed) !== 0 || passed === 0) failed = Math.max(failed, 1);
  return { name, passed, failed, seconds: Math.round((Date.now() - start) / 1000) };
}

const results = [
  await part('test', ['scripts/test.mjs']),
  await part('compatibility', ['tests/compatibility/run.mjs']),
];
// Both of the next two need this version, and must not install it at the same time. If it fails here, they say so.
await installNode(24).catch(() => {});
const outside = [
  part('packaging', [...REPORTERS, 'scripts/packaging/run.mjs']),
  part('toolchains', [...REPORTERS, 'tests/toolchains/run.mjs', '--ci']),
];
results.push(...(await Promise.all(outside)));

for (const { name, passed, failed, seconds } of results) {
  console.log(`${failed > 0 ? 'FAILED' : 'ok    '} ${name}: ${passed} of ${passed + failed} (${seconds} s)`);
}
const sum = (count) => results.reduce((total, result) => total + result[count], 0);
console.log(`${sum('passed')} passed, ${sum('failed')} failed`);
process.exitCode = sum('failed') > 0 ? 1 : 0;
