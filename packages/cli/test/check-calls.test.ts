import { project } from './support';

const TSCONFIG = {
  compilerOptions: { target: 'es2022', lib: ['esnext'], module: 'node20', types: [], strict: true, skipLibCheck: true },
};

const SERVICES = `import { token } from '@tenon/core';
  export interface Mailer { send(): void }
  export interface Clock { now(): number }
  export interface Repo<T> { find(): T }
  export class Db {}
  export class Lost {}
  export const URL = token<string>('url');
  export const PORT = token<number>('port');`;

const ROOT = `import { Container, token } from '@tenon/core';
  import { Db, URL, type Clock, type Repo } from './services.js';
  const container = new Container();
  container.register(Db);
  container.register(Db).named('replica');
  container.register(URL).toValue('shop.db');
  container.register(token.for('REGION')).toValue('north');
  container.register<Repo<Db>>().toValue({ find: () => new Db() });
  if (Math.random() > 1) container.register<Clock>().toValue({ now: () => 0 });
  export default container;`;

const HEAD = `import { Container, all, lazy, named, token } from '@tenon/core';
  import type { Assisted, Inject, Key, Named, Scope, Stated } from '@tenon/core';
  import { PropertyInject } from '@tenon/decorators';
  import { controllers, inject } from '@tenon/express';
  import container from './container.js';
  import { Db, Lost, PORT, URL, type Clock, type Mailer, type Repo } from './services.js';
  throw new Error('This file must not run');`;

type Verdict = 'error' | 'suspicion' | 'unchecked' | 'fine';

/** Checks a file with one case on each line, and gives the verdict on each, beside what its span holds. */
async function verdictsOn(cases: readonly (readonly [Verdict, string, string?])[], files: object = {}) {
  const text = [HEAD.replaceAll('\n', ' '), ...cases.map(([, line]) => line)];
  const app = project({
    'package.json': { name: 'app' },
    'tsconfig.json': TSCONFIG,
    'services.ts': SERVICES,
    'container.ts': ROOT,
    'main.ts': text.join('\n'),
    ...files,
  });
  const { stdout, stderr } = await app.tenon('check', 'container.ts', '--format', 'json');
  expect(stderr).toBe('');
  const { diagnostics, unchecked = [] } = JSON.parse(stdout);
  expect(diagnostics.filter(({ span }) => span?.file !== 'main.ts')).toEqual([]);
  const got = cases.map(([, line, wanted], index) => {
    const found = diagnostics.find(({ span }) => span.line === index + 2);
    if (!found) return [unchecked.some(({ line }) => line === index + 2) ? 'unchecked' : 'fine', line];
    const marked = wanted === undefined ? [] : [line.slice(found.span.column - 1, found.span.endColumn - 1)];
    return [found.suspicion ? 'suspicion' : found.severity, line, ...marked];
  });
  expect(got).toEqual(cases);
  return app;
}

test('with one container, a call that nothing answers is an error, unless it may be foreseen', async () => {
  await verdictsOn(
    [
      ['error', `container.get<Mailer>().send();`, 'get<Mailer>()'],
      ['error', `void container.getAsync(Lost);`, 'getAsync(Lost)'],
      ['error', `container.getAll<Mailer>();`],
      ['error', `container.get(PORT);`],
      ['error', `container.get(lazy(named(Db, 'replcia')));`],
      ['error', `container.get<Repo<Lost>>();`],
      ['error', `export const later = (scope: Scope) => scope.get<Named<Db, 'main'>>();`],
      [
        'fine',
        `container.get(Db); container.get(URL); container.get(named(Db, 'replica')); container.get<Repo<Db>>();`,
      ],
      ['fine', `const REGION = token.for('REGION'); container.get(REGION); container.get(token.for('REGION'));`],
      ['fine', `container.tryGet<Mailer>(); container.has(Lost); container.get<Mailer | undefined>();`],
      ['fine', `new Map<string, number>().get('a');`],
      ['unchecked', `export const any = (key: Key) => container.get(key);`],

      ['error', `inject((db: Db, mailer: Mailer) => () => mailer.send());`, 'mailer: Mailer'],
      ['error', `inject((db, port) => () => port, [Db, PORT]);`, 'PORT'],
      ['fine', `inject((db: Db, url: Inject<typeof URL>, scope: Scope, mailer?: Mailer) => () => url);`],
      ['error', `class A { constructor(db: Db, lost: Lost) {} } controllers(container, [A]);`, 'lost: Lost'],
      [
        'error',
        `class B { @PropertyInject() mailer!: Mailer } controllers(container, [B]);`,
        '@PropertyInject() mailer!: Mailer',
      ],
      ['fine', `class C { constructor(db: Db) {} unmarked!: Mailer } controllers(container, [C, Db]);`],
      ['error', `class D { constructor(id: Assisted<number>, lost: Lost) {} } container.create(D, 1);`, 'lost: Lost'],
      ['fine', `class E { constructor(id: Assisted<number>, db: Db) {} } container.create(E, 1);`],

      ['fine', `/** @tenonKey */ function need<T = never>(this: Stated<T>): T;`],
      ['fine', `function need(...args: unknown[]) { return container.get(...(args as [Key])); }`],
      ['fine', `/** @tenonKey */ function peek<T = never>(this: Stated<T>): T;`],
      ['fine', `function peek(...args: unknown[]) { return (container as any).tryGet(...args); }`],
      ['fine', `/** @tenonKey */ declare function fromLibrary<T = never>(this: Stated<T>): T;`],
      ['error', `need<Mailer>();`, 'need<Mailer>()'],
      ['fine', `need<Db>(); peek<Mailer>(); fromLibrary<Db>();`],
      ['suspicion', `fromLibrary<Mailer>();`],

      ['suspicion', `if (container.has<Mailer>()) container.get<Mailer>();`],
      ['suspicion', `export const maybe = (wanted: boolean) => wanted && container.get<Mailer>();`],
      ['suspicion', `export function early() { if (!container.has(Lost)) return; container.get(Lost); }`],
      ['suspicion', `try { container.get<Mailer>(); } catch {}`],
      ['error', `try { container.get<Mailer>(); } finally {}`],
      ['suspicion', `container.get<Clock>();`],
    ],
    { 'main.test.ts': `import { Container } from '@tenon/core'; new Container().get<Date>();` },
  );
});

test('with several containers, only a call that leads back to the root is an error, and --strict fails on the others', async () => {
  const app = await verdictsOn([
    ['fine', `const other = container.createChild();`],
    ['suspicion', `other.get<Mailer>();`],
    ['suspicion', `export const later = (scope: Scope) => scope.get<Mailer>();`],
    ['suspicion', `inject((mailer: Mailer) => () => mailer.send());`],
    ['error', `container.get<Mailer>();`],
    ['error', `const scope = container.createScope(); scope.get(Lost);`],
    ['error', `void container.runInScope((inner) => inner.get(PORT));`],
  ]);
  const { code, stdout } = await app.tenon('check', 'container.ts', '--strict');
  expect([code, stdout]).toEqual([1, expect.stringMatching(/may be for another[^]*\n3 errors, 3 warnings.\n$/)]);
});

test('what is added after the root has loaded makes a missing key a suspicion', async () => {
  await verdictsOn([
    ['fine', `declare const plugin: (container: Container) => void; container.use(plugin);`],
    ['suspicion', `container.get<Mailer>();`],
  ]);
});

test("the calls on the app of a root module are checked against the module's providers", async () => {
  const root = `import { Module } from '@tenon/modules';
    import { Db } from './services.js';
    @Module({ providers: [Db, { provide: 'REGION', useValue: 'north' }] }) class DataModule {}
    @Module({ imports: [DataModule] }) export default class AppModule {}`;
  await verdictsOn(
    [
      ['fine', `import { createApp } from '@tenon/modules'; const made = () => createApp(container);`],
      ['fine', `made().then((app) => [app.get(Db), app.get('REGION')]);`],
      ['error', `made().then((app) => app.get(Lost));`, 'get(Lost)'],
      ['error', `made().then((app) => app.resolve<Mailer>());`],
    ],
    { 'container.ts': root },
  );
});
