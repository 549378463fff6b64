// npm run typecheck
import { run } from './lib/process.mjs';

for (const project of [
  'scripts/tsconfig.build.json',
  'tests/types',
  'tests/types/tsconfig.legacy.json',
  'packages/cli/src/viewer',
  // Vite checks no types. The other examples are checked by the `tenon build` in their tests.
  'examples/browser',
]) {
  if ((await run('tsc', ['-p', project])) === 0) continue;
  console.error(`${project} does not compile.`);
  process.exitCode = 1;
}
