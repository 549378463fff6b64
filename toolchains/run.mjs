// npm run test:toolchains [-- PATTERN]: packs Tenon, installs it outside the checkout beside three sets of tools, and
// runs cases.js there. It needs the registry, a POSIX system, and some minutes.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { runOrExit } from '../scripts/lib/process.mjs';
import { packages, tarballOf } from '../scripts/lib/workspace.mjs';
import { cases } from './cases.js';
import { Project } from './project.js';

const COMMON = '@types/node@20 esbuild@0.28 rollup@4 webpack@5';
const TOOLS = {
  5: 'typescript@5.9 jest@29 ts-jest@29 vite@7 vitest@3 ts-loader@9',
  6: 'typescript@6.0 jest@30 ts-jest@29 vite@8 vitest@4 mocha@11 ts-loader@9 swc-loader@0.2 @swc/core@1 @rollup/plugin-typescript@12 tslib@2',
  7: 'typescript@7 jest@30 vite@8 vitest@4',
};

const pattern = new RegExp(process.argv[2] ?? '');
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'tenon-toolchains-')));
process.on('exit', () => rmSync(scratch, { recursive: true }));
await runOrExit('node', ['scripts/pack.mjs', scratch], { quiet: true });
const tarballs = packages()
  .filter(({ name }) => ['core', 'decorators', 'compiler', 'cli'].includes(name))
  .map((pkg) => join(scratch, tarballOf(pkg)));

for (const [version, tools] of Object.entries(TOOLS)) {
  const title = `TypeScript ${version}`;
  const chosen = cases.filter(({ name, on = [6] }) => on.includes(Number(version)) && pattern.test(`${title} ${name}`));
  if (chosen.length === 0) continue;
  describe(title, () => {
    const home = join(scratch, version);
    before(async () => {
      mkdirSync(home);
      writeFileSync(join(home, 'package.json'), '{}');
      const flags = ['--prefix', home, '--ignore-scripts', '--no-audit', '--no-fund'];
      await runOrExit('npm', ['install', ...flags, ...tarballs, ...`${COMMON} ${tools}`.split(' ')], {
        cwd: home,
        quiet: true,
      });
    });
    after(() => rmSync(home, { recursive: true }));
    for (const { name, run } of chosen) {
      test(name, async (context) => {
        const project = new Project(home);
        context.after(() => project.stop());
        await run(project);
      });
    }
  });
}
