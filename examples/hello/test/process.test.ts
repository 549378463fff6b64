import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

const cwd = join(__dirname, '..');
const tenon = (...args: string[]) =>
  execFileSync(process.execPath, [join(cwd, '../../packages/cli/bin/tenon.js'), ...args], { cwd }).toString();

test('tenon check finds nothing', () => {
  expect(JSON.parse(tenon('check', 'src/container.ts', '--format', 'json'))).toMatchObject({
    ok: true,
    diagnostics: [],
  });
});

test('it greets the name that it is given', () => {
  expect(tenon('run', 'src/main.ts', 'Ada')).toMatch(/^Good (morning|afternoon|evening), Ada\.\n$/);
});
