import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';

const cwd = join(__dirname, '..');

test('a stream keeps its scope, and says goodbye when the server is stopped', async () => {
  execFileSync(process.execPath, [join(cwd, '../../packages/cli/bin/tenon.js'), 'build'], { cwd });
  const env = { ...process.env, PORT: '0' };
  const child = spawn(process.execPath, ['dist/main.js'], { cwd, env, stdio: ['ignore', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  try {
    const [url] = String(await once(child.stdout, 'data')).match(/http:\/\/[\d.]+:\d+/)!;
    const events = await fetch(`${url}/events`);
    expect(await (await fetch(`${url}/audience`)).json()).toEqual({ size: 1 });
    child.kill('SIGTERM');
    expect(await events.text()).toMatch(/^(data: 1 listening\n\n)+data: goodbye\n\n$/);
    expect(await exited).toEqual([0, null]);
  } finally {
    child.kill('SIGKILL');
  }
});
