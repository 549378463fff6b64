import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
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

test('it prints what its README shows', () => {
  const [, shown] = /```text\n([^]*?)```/.exec(readFileSync(join(cwd, 'README.md'), 'utf8'))!;
  expect(tenon('run', 'src/main.ts')).toBe(shown);
});
