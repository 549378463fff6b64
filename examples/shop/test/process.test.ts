import { execFileSync, spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const cwd = join(__dirname, '..');
const dir = mkdtempSync(join(tmpdir(), 'shop-'));
const env = { ...process.env, PORT: '0', SHOP_DB: join(dir, 'shop.db') };
const children: ChildProcess[] = [];

const tenon = (...args: string[]) =>
  execFileSync(process.execPath, [join(cwd, '../../packages/cli/bin/tenon.js'), ...args], { cwd, env }).toString();

async function start() {
  const child = spawn(process.execPath, ['dist/main.js'], { cwd, env, stdio: ['ignore', 'pipe', 'inherit'] });
  children.push(child);
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  const closed = once(child, 'close');
  async function printed(pattern: RegExp) {
    while (!pattern.test(output) && child.stdout.readable) await Promise.race([once(child.stdout, 'data'), closed]);
    expect(output).toMatch(pattern);
    return output.match(pattern)![0];
  }
  return { child, printed, url: await printed(/http:\/\/[\d.]+:\d+/) };
}

beforeAll(() => void tenon('build'));

afterAll(() => {
  for (const child of children) child.kill('SIGKILL');
  rmSync(dir, { recursive: true });
});

test('tenon check finds nothing, and opens no database', () => {
  expect(JSON.parse(tenon('check', 'src/container.ts', '--format', 'json'))).toMatchObject({
    ok: true,
    diagnostics: [],
  });
  expect(existsSync(env.SHOP_DB)).toBe(false);
});

test('SIGTERM lets an order in flight finish, and the order is there after a restart', async () => {
  const { child, url, printed } = await start();
  const exited = once(child, 'exit');
  const headers = { 'content-type': 'application/json', expect: '100-continue' };
  const placing = request(`${url}/orders`, { method: 'POST', headers });
  await once(placing, 'continue');
  child.kill('SIGTERM');
  await printed(/Finishing/);
  placing.end(JSON.stringify({ customer: 'Ada', lines: [{ sku: 'saw', quantity: 1 }] }));
  const [response] = await once(placing, 'response');
  expect(response.resume().statusCode).toBe(201);
  expect(await exited).toEqual([0, null]);
  // SQLite removes its log files when the last connection is closed.
  expect(readdirSync(dir)).toEqual(['shop.db']);

  const again = await start();
  expect(await (await fetch(`${again.url}/orders/1`)).json()).toMatchObject({ customer: 'Ada', cents: 5900 });
});

test('a port that is taken or malformed gets one line', async () => {
  const { port } = new URL((await start()).url);
  const run = (PORT: string) =>
    spawnSync(process.execPath, ['dist/main.js'], { cwd, env: { ...env, PORT }, encoding: 'utf8' });
  expect(run(port)).toMatchObject({ status: 1, stderr: `Port ${port} is taken. Set PORT to another.\n` });
  expect(run('http')).toMatchObject({ status: 1, stderr: 'PORT has to be from 0 to 65535, and is "http".\n' });
});
