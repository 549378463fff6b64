import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { bin, project } from './support';

const CORE = `import { Container, token } from '@tenon/core';\n`;
const CLEAN = `${CORE}
  class Db { constructor() { throw new Error('Built'); } }
  const container = new Container();
  container.register(Db, []).singleton();\n`;

describe('on a TypeScript project with faults', () => {
  const app = project({});
  cpSync(join(__dirname, 'fixtures/store'), app.dir, { recursive: true });

  test('it prints each with a place that an editor can follow from the working folder, and exits 1', async () => {
    const { code, stdout, stderr } = await app.node([bin, 'check', 'container.ts', '--remarks'], 'src');
    expect([code, stderr]).toEqual([1, '']);
    expect(stdout.match(/^\S+ \w+: [\w-]+|^\d.*/gm)).toEqual([
      'billing/services.ts:28:53: error: missing-binding',
      'container.ts:10:11: error: captive-dependency',
      'container.ts:10:11: info: captive-transient',
      '2 errors, 1 remark.',
    ]);
    expect(stdout).toMatch(/^ {2}Checkout +orders\/services.ts:20:14/m);
    expect(stdout).toContain('Fix: container.register<Mailer>()');
    expect(stdout).not.toContain('\x1b');
  });

  test('tenon build --check fails on them', async () => {
    const { code, stdout } = await app.tenon('build', '--check', 'src/container.ts');
    expect(stdout).toMatchSnapshot();
    expect(code).toBe(1);
  });
});

test.each([
  ['a container', 'root.mjs', `${CLEAN} export default container;`],
  ['an async function', 'root.mjs', `${CLEAN} export default async () => container;`],
  ['module.exports', 'root.cjs', `module.exports = new (require('@tenon/core').Container)();`],
  ['exports.default', 'root.cjs', `exports.default = () => new (require('@tenon/core').Container)();`],
])('the root can be %s, and nothing is built', async (_, file, text) => {
  expect(await project({ [file]: text }).tenon('check', file)).toEqual({ code: 0, stdout: 'No faults.\n', stderr: '' });
});

test('it ends though a timer is running, and what the root prints does not spoil the JSON', async () => {
  const app = project({
    'root.mjs': `${CLEAN} setInterval(() => {}, 99); console.log('Hi'); export default container;`,
  });
  const { code, stdout, stderr } = await app.tenon('check', 'root.mjs', '--format', 'json');
  expect([code, JSON.parse(stdout), stderr]).toEqual([0, { version: 1, ok: true, diagnostics: [] }, 'Hi\n']);
});

test('a warning fails the check, and a remark does not', async () => {
  const root = (lifetime: string) => `${CORE}
    class Part {}
    class Whole {}
    const container = new Container();
    container.register(Part, []);
    container.register(Whole, [Part]).singleton();
    ${lifetime && `container.register(token('Other')).to(Part, []).${lifetime}();`}
    export default container;`;
  const app = project({ 'remark.mjs': root(''), 'warning.mjs': root('singleton') });
  expect(await app.tenon('check', 'remark.mjs')).toMatchObject({
    code: 0,
    stdout: '1 remark on the design (1 captive-transient). Add --remarks to see it.\nNo faults, 1 remark.\n',
  });
  expect(await app.tenon('check', 'warning.mjs')).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/\n2 warnings, 1 remark.\n$/),
  });
});

test('a root that verifies itself still has its faults reported, and a name cannot drive the terminal', async () => {
  const app = project({
    'root.mjs': `${CORE}
      const container = new Container();
      container.register(class User {}, [token('a\\n\\x1b[2Jb')]);
      container.verify();`,
  });
  const { code, stdout, stderr } = await app.tenon('check', 'root.mjs');
  expect([code, stderr]).toEqual([1, 'tenon: root.mjs threw these while it was loading, so there may be more.\n']);
  expect(stdout).toContain('nothing is registered for a\\n\\u001b[2Jb');
  expect(stdout).not.toContain('\x1b');
});

describe('exit code 2, with a short message', () => {
  const EXPECTED = 'It has to be a container, a function that returns one, or a root module.';
  const ADVICE = 'A composition root only registers. Start the app in another file.';
  test.each([
    ['there is no file', undefined, 'There is no file root.mjs.'],
    ['nothing is exported', '', `root.mjs has no default export.\n${EXPECTED}`],
    [
      'the export has a name',
      `${CLEAN} export { container as app };`,
      'root.mjs has no default export.\nAdd: export default app;',
    ],
    ['the export is a secret', `export default 'hunter2';`, `The default export of root.mjs is a string.\n${EXPECTED}`],
    [
      'the function returns nothing',
      'export default () => {};',
      `The default export of root.mjs returns undefined.\n${EXPECTED}`,
    ],
    [
      'it throws',
      `\nthrow new RangeError('No port');`,
      'root.mjs threw while it was loading.\nRangeError: No port\n  at root.mjs:2:7',
    ],
    [
      'it exits',
      'process.exit(0);',
      `root.mjs ended the process (exit code 0), or waits for something that never happens.\n${ADVICE}`,
    ],
  ])('when %s', async (_, text, message) => {
    const app = project(text === undefined ? {} : { 'root.mjs': text });
    for (const result of await Promise.all(['check', 'graph'].map((command) => app.tenon(command, 'root.mjs')))) {
      expect(result).toEqual({ code: 2, stdout: '', stderr: `tenon: ${message}\n` });
    }
  });

  test('when two of its files import each other, it says how to put a name off', async () => {
    const app = project({
      'root.mjs': `import { Users } from './users.mjs'; export class Root { static imports = [Users]; }`,
      'users.mjs': `import { Root } from './root.mjs'; export class Users { static imports = [Root]; }`,
    });
    const { code, stderr } = await app.tenon('check', 'root.mjs');
    expect([code, stderr]).toEqual([2, expect.stringMatching(/at users\.mjs:1:\d+\n.*import each other.*forwardRef/)]);
  });

  test('when it never ends', async () => {
    const { code, stderr } = await project({ 'root.mjs': 'for (;;);' }).tenon('check', 'root.mjs', '--timeout', '0.5');
    expect([code, stderr]).toEqual([2, expect.stringContaining('root.mjs was still loading after 0.5 s.')]);
  });

  test.each([
    ['a syntax error', { 'root.ts': 'export default (;' }, /root\.ts:1:17/],
    [
      'a broken tsconfig',
      { 'root.ts': '', 'tsconfig.json': '{ "compilerOptions": { "target": 1 } }' },
      /tsconfig\.json:1:/,
    ],
    ['an import that leads nowhere', { 'root.ts': `import './gone.js';` }, /gone\.js/],
  ])('when TypeScript has %s', async (_, files, message) => {
    const { code, stderr } = await project(files).tenon('check', 'root.ts');
    expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(stderr).not.toMatch(/node:internal|packages\/(cli|compiler)/);
  });
});
