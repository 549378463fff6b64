import { execFileSync, spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { join } from 'node:path';

const cwd = join(__dirname, '..');
const tenon = (...args: string[]) =>
  execFileSync(process.execPath, [join(cwd, '../../packages/cli/bin/tenon.js'), ...args], { cwd }).toString();

test('tenon check takes the bridge, and finds nothing', () => {
  const report = JSON.parse(tenon('check', 'src/billing/bridge.ts', '--format', 'json'));
  expect(report).toMatchObject({ ok: true, diagnostics: [] });
});

describe('the running app', () => {
  const headers = { 'content-type': 'application/json', 'x-clerk': 'Bob', connection: 'close' };
  let child: ChildProcessWithoutNullStreams;
  let output: string;
  let url: string;

  beforeAll(() => void tenon('build'));
  beforeEach(async () => {
    child = spawn(process.execPath, ['dist/main.js'], { cwd, env: { ...process.env, PORT: '0' } });
    child.stderr.pipe(process.stderr);
    output = '';
    child.stdout.on('data', (chunk) => (output += chunk));
    while (!output.includes('Try:')) await once(child.stdout, 'data');
    url = `${/http:\/\/[\d.]+:\d+/.exec(output)}/invoices`;
  });
  afterEach(() => void child.kill('SIGKILL'));

  const issue = (customers: string[], more = {}) =>
    fetch(url, { method: 'POST', headers: { ...headers, ...more }, body: JSON.stringify({ customers, cents: 1000 }) });

  test('records the invoices of a request that succeeds, and none of one that fails or is refused', async () => {
    expect((await issue(['ada', 'nobody'])).status).toBe(404);
    expect((await issue(['ada'], { 'x-clerk': '' })).status).toBe(403);
    expect((await issue(['ada', 'emmy'])).status).toBe(201);
    expect(await (await fetch(url)).json()).toEqual([
      { customer: 'Ada', cents: 1200, currency: 'EUR', issuedBy: 'Bob' },
      { customer: 'Emmy', cents: 1190, currency: 'EUR', issuedBy: 'Bob' },
    ]);
  });

  test('on SIGTERM, the ledger outlives a request in flight', async () => {
    const issuing = request(url, { method: 'POST', headers: { ...headers, expect: '100-continue' } });
    await once(issuing, 'continue');
    const closed = once(child, 'close');
    child.kill('SIGTERM');
    // Once connections are refused, NestJS has called its own shutdown hooks.
    while (await fetch(url, { headers }).then(Boolean, () => false));
    issuing.end(JSON.stringify({ customers: ['ada'], cents: 1000 }));
    const [response] = await once(issuing, 'response');
    expect(response.resume().statusCode).toBe(201);
    await closed;
    expect(output.match(/The ledger closes.*/g)).toEqual(['The ledger closes. Invoices: 1.']);
  });
});
