/** A class that a module mock replaces keeps its key, its name and its interfaces, in the real jest and Vitest. */
import { join } from 'node:path';
import { project, repository, tsconfig } from './support';

const FILES = {
  'src/gateway.ts': `export interface Payments { charge(): string }
    export class Keys {}
    export class Gateway implements Payments { constructor(readonly keys: Keys) {} charge() { return 'real'; } }`,
  'src/wiring.ts': `import { Container } from '@tenon/core';
    import { Checkout } from './checkout';
    import { Gateway, Keys, type Payments } from './gateway';
    import * as all from './gateway';
    export function run() {
      const c = new Container({ strict: true });
      c.register(Keys);
      c.register(Gateway);
      c.register(Checkout);
      c.scan(all).implementing<Payments>().asCollection();
      c.verify();
      const { gateway, maybe } = c.get(Checkout);
      const named = c.inspect().nodes.some(({ name }) => name === 'Gateway');
      return { named, charged: [gateway, maybe!, ...c.getAll<Payments>()].map((each) => each.charge()), keys: gateway.keys };
    }`,
  'src/checkout.ts': `import type { Gateway } from './gateway';
    export class Checkout { constructor(readonly gateway: Gateway, readonly maybe?: Gateway) {} }`,
};

const DISCOVERED = {
  'src/found/mailer.ts': `import { Injectable } from '@tenon/decorators';
    export interface Mailer { send(): void }
    @Injectable() export class SmtpMailer implements Mailer { send() {} }`,
  'src/found/wiring.ts': `import { Container } from '@tenon/core';
    export const run = () => new Container().discover('.');`,
};

/** What its decorators said is lost with the class. */
const refused = (tool: string) => `import { run } from './found/wiring';
  ${tool}.mock('./found/mailer');
  test('is refused', () => expect(run).toThrow(/invalid-decorator: the compiler found SmtpMailer[^]*use override/));`;

const mocked = (mock: string, charged: unknown, keys = 'undefined') => `import { run } from './wiring';
  ${mock};
  test('resolves', () => expect(run()).toEqual({ named: true, charged: Array(3).fill(${JSON.stringify(charged)}), keys: ${keys} }));`;

const testsFor = (tool: string) => ({
  'src/discovered.test.ts': refused(tool),
  'src/auto.test.ts': mocked(`${tool}.mock('./gateway')`, undefined),
  'src/class.test.ts': mocked(
    `${tool}.mock('./gateway', () => ({ Keys: class {}, Gateway: class { charge() { return 'fake'; } } }))`,
    'fake',
  ),
  'src/function.test.ts': mocked(
    `${tool}.mock('./gateway', () => ({ Keys: class {}, Gateway: ${tool}.fn(function () { return { charge: () => 'fake' }; }) }))`,
    'fake',
  ),
});

const settings = {
  'package.json': { name: 'app' },
  'tsconfig.json': tsconfig(),
  ...FILES,
  ...DISCOVERED,
};

test('jest.mock', async () => {
  const app = project({
    ...settings,
    ...testsFor('jest'),
    'jest.config.json': { transform: { '\\.ts$': '@tenon/compiler/jest' } },
  });
  const { stderr } = await app.node([join(repository, 'node_modules/jest/bin/jest.js'), '--runInBand']);
  expect(stderr).toMatch(/Tests: +4 passed, 4 total/);
});

test('vi.mock', async () => {
  const app = project({
    ...settings,
    ...testsFor('vi'),
    'src/spy.test.ts': mocked(`vi.mock('./gateway', { spy: true })`, 'real', 'expect.any(Object)'),
    'vitest.config.mjs': `import tenon from '@tenon/compiler/vite';
      export default { plugins: [tenon()], test: { globals: true, maxWorkers: 1 } };`,
  });
  const { stdout, stderr } = await app.node([join(repository, 'node_modules/vitest/vitest.mjs'), 'run', '--no-color']);
  expect(stdout + stderr).toMatch(/Tests +5 passed \(5\)/);
});
