import { execFile } from 'node:child_process';
import { bin, project } from './support';

const WORKER = `
  import { Container } from '@tenon/core';
  import { DurableObject, env } from 'cloudflare:workers';
  import * as sockets from 'cloudflare:sockets';
  import 'server-only';
  import logo from './logo.svg';

  interface Database { query(): void }
  interface Mailer { send(): void }
  export class Room extends DurableObject {}
  class Orders { constructor(readonly database: Database, readonly mailer: Mailer) {} }

  const container = new Container();
  container.register<Database>().toValue(env.DB.withSession(logo, sockets.connect.name));
  if (env.MAIL === 'on') container.register<Mailer>().toValue({ send() {} });
  container.register(Orders);
  export default container;`;

const PAGE = `
  import { Container, token } from '@tenon/core';
  import './page.css';

  const API = token('Api');
  const container = new Container();
  const { PROD, VITE_API } = import.meta.env;
  if (PROD) container.register(API).toValue(new URL(VITE_API));
  container.register(class Page { constructor(api) {} }, [API]);
  export default container;`;

const app = project({
  'package.json': { type: 'module' },
  'worker.ts': WORKER,
  'worker.cts': WORKER,
  'page.ts': PAGE,
  'page.js': `#!/usr/bin/env node\n${PAGE}`,
  'glob.js': `export default import.meta.glob('./*.ts');`,
  '.env': 'VITE_API=nowhere\n',
  '.env.production': '\ufeffVITE_API=http://localhost/\r\n',
});

const check = (file: string, env: object = {}) =>
  new Promise<{ code: unknown; stdout: string; stderr: string }>((done) =>
    execFile(
      process.execPath,
      [bin, 'check', file],
      { cwd: app.dir, env: { ...process.env, ...env } },
      (error, stdout, stderr) => done({ code: error?.code ?? 0, stdout, stderr }),
    ),
  );

test('a root for Cloudflare Workers is checked, with a note on each module that Node lacks', async () => {
  const { code, stdout, stderr } = await check('worker.ts');
  expect(stdout.match(/nothing is registered for \w+/g)).toEqual(['nothing is registered for Mailer']);
  expect(stderr.match(/no module ".*?"/g)).toEqual([
    'no module "cloudflare:workers"',
    'no module "cloudflare:sockets"',
  ]);
  expect(code).toBe(1);
});

test("a worker's env has the variables of the process, in CommonJS too", async () => {
  expect(await check('worker.cts', { MAIL: 'on' })).toMatchObject({ code: 0, stdout: 'No faults.\n' });
});

test('import.meta.env is that of production, with its .env files', async () => {
  expect(await check('page.ts')).toEqual({
    code: 0,
    stdout: 'No faults.\n',
    stderr: 'tenon: import.meta.env is that of the mode "production". Set the variable MODE to check another.\n',
  });
});

test('MODE chooses the wiring of another mode, in JavaScript too', async () => {
  const { code, stdout } = await check('page.js', { MODE: 'development' });
  expect([code, stdout]).toEqual([1, expect.stringContaining('nothing is registered for Api')]);
});

test('import.meta.glob is refused, since it may bring services', async () => {
  expect(await check('glob.js')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Only Vite can run import.meta.glob'),
  });
});
