// npm run test:compatibility [-- JEST ARGUMENTS]: runs the programs of earlier releases, unchanged, on the built packages.
import { cpSync, mkdirSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { jest } from '../../scripts/lib/jest.mjs';
import { runOrExit } from '../../scripts/lib/process.mjs';
import { root } from '../../scripts/lib/workspace.mjs';

const fixtures = join(root, 'tests/compatibility/fixtures');
const stage = join(root, '.cache/compatibility');

/** An example's tests find the command line and the browser by their place in the repository. */
function layOut(release) {
  const dir = join(stage, release);
  mkdirSync(dir, { recursive: true });
  cpSync(join(fixtures, release), dir, { recursive: true });
  for (const name of ['packages', 'scripts', 'node_modules'])
    symlinkSync(join(root, name), join(dir, name), 'junction');
  return join(dir, 'examples');
}

await runOrExit('npm', ['run', '--silent', 'build']);
rmSync(stage, { recursive: true, force: true });
const config = {
  rootDir: root,
  roots: [...readdirSync(fixtures).map(layOut), join(root, 'tests/compatibility')],
  testMatch: ['**/*.test.ts'],
  testPathIgnorePatterns: ['/node_modules/', '/fixtures/'],
  modulePathIgnorePatterns: ['/fixtures/'],
  transform: { '\\.ts$': '@tenon/compiler/jest' },
  testTimeout: 120_000,
};
const { passed, failed } = await jest(['--config', JSON.stringify(config), '--maxWorkers=2', ...process.argv.slice(2)]);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
