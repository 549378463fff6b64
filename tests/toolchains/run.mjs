// npm run test:toolchains [-- PATTERN | --ci]: packs Tenon, installs it outside the checkout beside each set of tools,
// and runs the cases there. It needs the registry, a POSIX system, micromamba for other versions of Node, and some
// minutes. The pattern is tested against titles such as "TypeScript 6, Node 24: tenon run, CommonJS".
import { rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { before, describe, test } from 'node:test';
import { installNode, installTools, ownNode, packTenon } from '../../scripts/lib/tools.mjs';
import { cases } from './cases/index.js';
import { IN_CI } from './ci.js';
import { INSTALLATIONS, NODES } from './installations.js';
import { Project } from './project.js';

/** Each case of an installation, once for each version of Node that it runs on. */
function runsIn(key, { title, node: least = 0 }) {
  const usual = Math.max(ownNode, least);
  return cases
    .filter(({ on = [6] }) => on.map(String).includes(key))
    .flatMap(({ name, everyNode, run }) => {
      const nodes = everyNode && ['6', 'judge'].includes(key) ? NODES : [usual];
      return nodes.map((node) => ({ key, name, node, run, title: `${title}, Node ${node}: ${name}` }));
    });
}

function choose(all, filter = '') {
  const isNamed = (run, [key, name, node = run.node]) =>
    run.key === String(key) && run.name === name && run.node === node;
  const filters =
    filter === '--ci'
      ? IN_CI.map((entry) => [entry, (run) => isNamed(run, entry)])
      : [[filter, ({ title }) => new RegExp(filter).test(title)]];
  return filters.flatMap(([name, matches]) => {
    if (all.some(matches)) return all.filter(matches);
    console.error(`No case matches ${JSON.stringify(name)}.`);
    return process.exit(2);
  });
}

const chosen = choose(
  Object.entries(INSTALLATIONS).flatMap(([key, each]) => runsIn(key, each)),
  process.argv[2],
);

// In CI the packaging tests run at the same time.
const concurrency = process.argv[2] === '--ci' ? 1 : Math.min(availableParallelism(), 4);

const tarballs = await packTenon();

for (const [key, { title, tools }] of Object.entries(INSTALLATIONS)) {
  const runs = chosen.filter((run) => run.key === key);
  if (runs.length === 0) continue;
  describe(title, { concurrency }, () => {
    const bins = new Map();
    let home;
    before(async () => {
      for (const { node } of runs) if (!bins.has(node)) bins.set(node, await installNode(node));
      home = await installTools(`toolchains-${key}`, tools.split(' '), tarballs);
      // What the tools kept from an earlier run must not decide this one.
      rmSync(join(home, 'node_modules/.cache'), { recursive: true, force: true });
    });
    for (const { name, node, run } of runs) {
      test(`Node ${node}: ${name}`, async (context) => {
        const project = new Project(home, bins.get(node));
        context.after(() => project.stop().then(() => rmSync(project.dir, { recursive: true, maxRetries: 5 })));
        await run(project);
      });
    }
  });
}
