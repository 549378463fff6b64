import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';

const cwd = join(__dirname, '..');
const dir = mkdtempSync(join(tmpdir(), 'tenants-'));
const env = { ...process.env, PORT: '0', TENANTS_DATA: join(dir, 'data'), TENANTS_PLUGINS: join(dir, 'plugins') };
let child: ChildProcess;
let url: string;
let errors = '';

const tenon = (...args: string[]) =>
  execFileSync(process.execPath, [join(cwd, '../../packages/cli/bin/tenon.js'), ...args], { cwd, env }).toString();

async function start() {
  child = spawn(process.execPath, ['dist/main.js'], { cwd, env });
  child.stderr!.on('data', (chunk) => (errors += chunk));
  const [output] = await Promise.race([once(child.stdout!, 'data'), once(child, 'close')]);
  expect(`${output}${errors}`).toContain('The tenants are at');
  url = String(output).match(/http:\S+tenants/)![0];
}

async function call(method: string, path: string, body?: string) {
  const response = await fetch(url + path, { method, body });
  return { status: response.status, body: response.status === 204 ? undefined : ((await response.json()) as any) };
}

const put = async (path: string) => (await call('PUT', path)).status;
const note = async (tenant: string, text: string) => (await call('POST', `/${tenant}/notes`, text)).body.text;

beforeAll(async () => {
  tenon('build');
  cpSync(join(cwd, 'dist/plugins'), env.TENANTS_PLUGINS, { recursive: true });
  await start();
});

afterAll(() => {
  child.kill('SIGKILL');
  rmSync(dir, { recursive: true });
});

test("tenon check finds nothing in a tenant's container, and the model tenant gets no database", () => {
  expect(JSON.parse(tenon('check', 'src/container.ts', '--format', 'json'))).toMatchObject({
    ok: true,
    diagnostics: [],
  });
  expect(readdirSync(env.TENANTS_DATA)).not.toContain('model.db');
});

test('a tenant can be added while the app runs', async () => {
  expect((await call('GET', '/late/notes')).status).toBe(404);
  expect([await put('/late'), await note('late', 'a'), await put('/late')]).toEqual([204, 'a', 204]);
  expect((await call('GET', '/late/notes')).body).toEqual([{ id: 1, text: 'a' }]);
  expect((await call('GET', '')).body).toContain('late');
});

test("concurrent requests write only to their own tenant's file", async () => {
  const names = ['red', 'green', 'blue'];
  for (const name of names) await put(`/${name}`);
  await Promise.all(Array.from({ length: 30 }, (_, i) => note(names[i % 3], names[i % 3])));
  for (const name of names) {
    const db = new Sqlite(join(env.TENANTS_DATA, `${name}.db`));
    expect(db.prepare('SELECT text FROM notes').pluck().all()).toEqual(Array(10).fill(name));
    db.close();
  }
});

test("a plugin gets its tenant's services, and acts for that tenant alone", async () => {
  for (const path of ['/one', '/two', '/one/plugins/signature', '/one/plugins/numbering']) await put(path);
  expect([await note('one', 'a'), await note('two', 'a')]).toEqual(['1. a (one)', 'a']);
  await put('/two/plugins/signature');
  expect([await note('one', 'b'), await note('two', 'b')]).toEqual(['2. b (one)', 'b (two)']);
});

test('a plugin can be installed while the app runs, and a broken one changes nothing', async () => {
  await put('/live');
  expect(await put('/live/plugins/shout')).toBe(404);
  const install = (name: string, body: string) =>
    writeFileSync(join(env.TENANTS_PLUGINS, `${name}.js`), `exports.default = class ${name} { ${body} };`);
  install('shout', 'edit(text) { return text.toUpperCase(); }');
  install('broken', 'constructor(mailer) {}');
  expect([await put('/live/plugins/shout'), await put('/live/plugins/broken')]).toEqual([204, 500]);
  expect(await note('live', 'a')).toBe('A');
  expect(errors).toContain('missing-metadata');
});

test('names that are not plain, and empty notes, are refused', async () => {
  await put('/strict');
  for (const path of ['/..%2Fout', '/Upper', '/strict/plugins/..%2Fmain']) expect(await put(path)).toBe(400);
  expect((await call('POST', '/strict/notes')).status).toBe(400);
});

test('tenants, notes and plugins outlast a restart', async () => {
  await put('/kept');
  await put('/kept/plugins/numbering');
  await note('kept', 'a');
  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual([0, null]);
  await start();
  expect(await note('kept', 'b')).toBe('2. b');
});
