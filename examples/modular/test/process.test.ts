import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const cwd = join(__dirname, '..');
const dir = mkdtempSync(join(tmpdir(), 'library-'));
const env = { ...process.env, PORT: '0', LIBRARY_DB: join(dir, 'library.db') };
const children: ChildProcess[] = [];

const tenon = (...args: string[]) =>
  execFileSync(process.execPath, [join(cwd, '../../packages/cli/bin/tenon.js'), ...args], { cwd, env }).toString();

async function start() {
  const child = spawn(process.execPath, ['dist/main.js'], { cwd, env, stdio: ['ignore', 'pipe', 'inherit'] });
  children.push(child);
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  async function printed(pattern: RegExp) {
    while (!pattern.test(output)) await once(child.stdout, 'data');
    return output.match(pattern)![0];
  }
  return { child, printed, url: await printed(/http:\/\/[\d.]+:\d+/) };
}

afterAll(() => {
  for (const child of children) child.kill('SIGKILL');
  rmSync(dir, { recursive: true });
});

test('tenon check takes the root module, finds nothing, and opens no database', () => {
  const report = JSON.parse(tenon('check', 'src/app.module.ts', '--format', 'json'));
  expect(report).toMatchObject({ ok: true, diagnostics: [] });
  expect(readdirSync(dir)).toEqual([]);
});

test('tenon graph says which module owns what', () => {
  const { nodes } = JSON.parse(tenon('graph', 'src/app.module.ts', '--format', 'json'));
  expect(nodes.map(({ name, lifetime, module }: any) => `${name}: ${lifetime} in ${module}`)).toEqual(
    expect.arrayContaining([
      'Database: singleton in DatabaseModule',
      'BooksController: singleton in CatalogModule',
      'LoansController: scoped in LoansModule',
    ]),
  );
});

test('SIGTERM, even twice, lets a loan in flight finish, and the loan is there after a restart', async () => {
  tenon('build');
  const { child, url, printed } = await start();
  const exited = once(child, 'exit');
  const headers = { 'content-type': 'application/json', 'x-member': 'Ada' };
  const borrowing = request(`${url}/loans`, { method: 'POST', headers: { ...headers, expect: '100-continue' } });
  await once(borrowing, 'continue');
  child.kill('SIGTERM');
  await printed(/Finishing/);
  child.kill('SIGTERM');
  borrowing.end(JSON.stringify({ book: 'emma' }));
  const [response] = await once(borrowing, 'response');
  expect(response.resume().statusCode).toBe(201);
  expect(await exited).toEqual([null, 'SIGTERM']);
  // SQLite removes its log files when the connection is closed.
  expect(readdirSync(dir)).toEqual(['library.db']);

  const again = await start();
  expect(await (await fetch(`${again.url}/loans`, { headers })).json()).toMatchObject([{ book: 'emma' }]);
});
