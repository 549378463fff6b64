// Tenon's own test run finds this file. It runs the example's scripts, as a user would.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { join } from 'node:path';
import { promisify } from 'node:util';

const cwd = join(__dirname, '..');
const env = { ...process.env, NODE_OPTIONS: '', PORT: '0' };
const run = (script: string, ...args: string[]) =>
  promisify(execFile)('npm', ['run', '--silent', script, '--', ...args], { cwd, env });

test('tenon check takes the bridge, and finds nothing', async () => {
  const { stdout } = await run('check', '--strict', '--format', 'json');
  expect(JSON.parse(stdout)).toMatchObject({ ok: true, diagnostics: [] });
});

test.each(['test', 'test:e2e'])('the script %s passes', async (script) => {
  const { stdout } = await run(script, '--json', '--runInBand');
  expect(JSON.parse(stdout)).toMatchObject({ success: true, numPassedTests: 2 });
});

test('nest build gives an app that starts, and that saves a request in flight on SIGTERM', async () => {
  await run('build');
  const child = spawn(process.execPath, ['dist/main'], { cwd, env, stdio: ['ignore', 'pipe', 'inherit'] });
  try {
    const url = /http:\/\/[\d.]+:\d+/.exec(String(await once(child.stdout, 'data')))![0];
    const headers = { 'content-type': 'application/json', connection: 'close' };
    const body = JSON.stringify({ clerk: 'Bob', password: 'demo' });
    const token = await (await fetch(`${url}/tokens`, { method: 'POST', headers, body })).text();

    const more = { authorization: `Bearer ${token}`, expect: '100-continue' };
    const issuing = request(`${url}/invoices`, { method: 'POST', headers: { ...headers, ...more } });
    await once(issuing, 'continue');
    const closed = once(child, 'close');
    child.kill('SIGTERM');
    // Once connections are refused, NestJS has called its own first shutdown hooks.
    while (await fetch(url, { headers }).then(Boolean, () => false));
    issuing.end(JSON.stringify({ customers: ['ada'], cents: 1000 }));
    const [response] = await once(issuing, 'response');
    expect(JSON.parse(String(await response.toArray()))).toMatchObject([{ id: 1, issuedBy: 'Bob' }]);
    await closed;
  } finally {
    child.kill('SIGKILL');
  }
});
