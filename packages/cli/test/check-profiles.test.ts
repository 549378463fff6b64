import { project } from './support';

// Plain JavaScript, so that no test waits for the compiler.
const CLASSES = `import { Container } from '@tenon/core';
  import { Injectable } from '@tenon/decorators';
  import { Module, discover } from '@tenon/modules';
  class Smtp {}
  class Signup { constructor(smtp) {} }
  Injectable({ profile: ['production', 'local'] })(Smtp);
  Injectable({ deps: [Smtp] })(Signup);\n`;

const app = project({
  'container.mjs': `${CLASSES}export default () => new Container({ profiles: ['production'] }).discover([Smtp, Signup]);`,
  'child.mjs': `${CLASSES}export default new Container().discover([Smtp]).createChild().discover([Signup]);`,
  'module.mjs': `${CLASSES}export default class App {}\nModule({ providers: [discover([Smtp, Signup])] })(App);`,
});

test("--profile checks the root under each set, in place of the root's own", async () => {
  expect((await app.tenon('check', 'container.mjs')).code).toBe(0);
  const { code, stdout } = await app.tenon('check', 'container.mjs', '--profile', 'test', '--profile', 'test,local');
  expect([code, stdout]).toMatchSnapshot();
});

test.each(['child.mjs', 'module.mjs'])('in JSON, each fault of %s has its set', async (file) => {
  const { stdout } = await app.tenon('check', file, '--format=json', '--profile=production', '--profile=a,b');
  expect(JSON.parse(stdout)).toMatchObject({
    version: 1,
    ok: false,
    diagnostics: [{ code: 'missing-binding', profiles: ['a', 'b'] }],
  });
});

test('an empty name is refused', async () => {
  expect(await app.tenon('check', 'container.mjs', '--profile', 'a,')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--profile is a list of names'),
  });
});

test('the calls that use a compiled root are checked under each set too', async () => {
  const compiled = project({
    'package.json': { name: 'app' },
    'tsconfig.json': { compilerOptions: { target: 'es2022', module: 'node20', types: [], skipLibCheck: true } },
    'smtp.ts': `import { Injectable } from '@tenon/decorators';\n@Injectable({ profile: 'live' }) export class Smtp {}`,
    'container.ts': `import { Container } from '@tenon/core';\nexport default () => new Container().discover();`,
    'main.ts': `import make from './container';\nimport { Smtp } from './smtp';\nmake().get(Smtp);`,
  });
  const { stdout } = await compiled.tenon('check', 'container.ts', '--format=json', '--profile=live', '--profile=test');
  expect(JSON.parse(stdout).diagnostics).toMatchObject([{ code: 'missing-binding', profiles: ['test'] }]);
});
