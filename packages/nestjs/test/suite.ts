import type { AddressInfo } from 'node:net';
import { Container, token } from '@tenon/core';

// NestJS is loaded only once the tests run, so that a test file can choose its version.
const load = () => ({
  ...(require('@nestjs/core') as typeof import('@nestjs/core')),
  ...(require('@nestjs/platform-express') as typeof import('@nestjs/platform-express')),
  ...(require('@nestjs/testing') as typeof import('@nestjs/testing')),
  ...(require('@tenon/nestjs') as typeof import('@tenon/nestjs')),
  ...(require('./shop') as typeof import('./shop')),
  ...(require('./wiring') as typeof import('./wiring')),
});

const QUIET = { logger: false, abortOnError: false } as const;

async function until(condition: () => unknown) {
  for (let tries = 0; !condition(); tries++) {
    if (tries === 5000) throw new Error(`This never held: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 2));
  }
}

export function describeBridge() {
  let kit: ReturnType<typeof load>;
  const apps: { close(): Promise<void> }[] = [];
  beforeAll(() => void (kit = load()));
  afterEach(async () => {
    jest.restoreAllMocks();
    for (const app of apps.splice(0)) await app.close();
  });

  async function listen(app: any) {
    apps.push(app);
    await app.listen(0, '127.0.0.1');
    const { port } = app.getHttpServer().address() as AddressInfo;
    return async (path: string, user = 'ada', signal?: AbortSignal) => {
      const response = await fetch(`http://127.0.0.1:${port}${path}`, {
        headers: { user, connection: 'close' },
        signal,
      });
      return [response.status, await response.text()];
    };
  }

  async function openShop(prepare?: (app: any, shop: any) => void) {
    const shop = kit.makeShop();
    const app = await kit.NestFactory.create(shop.AppModule, new kit.ExpressAdapter(), QUIET);
    prepare?.(app, shop);
    const get = await listen(app);
    return { ...shop, app, get, bootLog: shop.log.splice(0) };
  }

  async function boot(root: any) {
    const app = await kit.NestFactory.createApplicationContext(root, QUIET);
    apps.push(app);
    return app;
  }

  describe('over HTTP', () => {
    test('each side injects the singletons of the other, fully built', async () => {
      const { app, container, Ledger, Prices } = await openShop();
      expect(app.get(Ledger)).toBe(container.get(Ledger));
      expect(container.get(Ledger).prices).toBe(app.get(Prices));
      expect(container.get(Ledger).rate).toBe(3);
    });

    test('both sides see one instance for each request, whichever asks first', async () => {
      const { get } = await openShop();
      const users = [...Array(20).keys()].map(String);
      expect(await Promise.all(users.map((user) => get('/invoice', user)))).toEqual(
        users.map((user) => [200, JSON.stringify({ user, rate: 3, shared: true })]),
      );
      expect(await get('/ambient', 'bob')).toEqual([200, 'bob']);
    });

    test('middleware is in the scope, even for a route that does not exist', async () => {
      const { get, log } = await openShop((app, { container, Invoice }) =>
        app.use((_req: any, _res: any, next: any) => container.getAsync(Invoice).then(() => next(), next)),
      );
      expect(await get('/invoice')).toEqual([200, expect.stringContaining('"shared":true')]);
      expect((await get('/nowhere'))[0]).toBe(404);
      await until(() => log.length === 2);
    });

    test.each([
      ['/pay', 200, ['commit, sent: false', '/pay completed']],
      ['/throw', 500, ['/throw failed']],
      ['/conflict', 500, ['/conflict failed']],
      ['/refused', 403, ['/refused failed']],
      ['/closed', 403, ['/closed failed']],
    ])('%s gives %d, and its scope is disposed with that outcome', async (path, status, expected) => {
      const { get, log } = await openShop();
      expect((await get(path))[0]).toBe(status);
      await until(() => log.length >= expected.length);
      expect(log).toEqual(expected);
    });

    test('a handler that responds before its commit is reported', async () => {
      const report = jest.spyOn(console, 'error').mockImplementation(() => {});
      const { get, log } = await openShop();
      await get('/early');
      await until(() => log.length);
      expect(log).toEqual(['/early failed']);
      expect(report.mock.calls).toEqual([['GET /early:', expect.objectContaining({ code: 'early-response' })]]);
    });

    test("a shutdown with a request in flight lets it finish, and calls each instance's hooks once", async () => {
      const { app, get, log, bootLog, entered, proceed } = await openShop();
      expect(bootLog).toEqual(['init Prices', 'init Ledger', 'init Shared']);
      const slow = get('/slow');
      await entered.opened;
      const closed = apps.pop()!.close();
      await until(() => !app.getHttpServer().listening);
      expect(log.splice(0)).toEqual(['destroy Shared', 'destroy Prices']);
      proceed.open();
      expect(await slow).toEqual([200, 'paid']);
      await closed;
      expect(log).toEqual(['commit, sent: false', '/slow completed', 'destroy Ledger', 'dispose Ledger']);
    });

    test('a shutdown waits for a handler whose client has left', async () => {
      const { get, log, entered, proceed } = await openShop();
      const client = new AbortController();
      const slow = get('/slow', 'ada', client.signal).catch(() => 'left');
      await entered.opened;
      client.abort();
      expect(await slow).toBe('left');
      const closed = apps.pop()!.close();
      await new Promise((resolve) => setTimeout(resolve, 100));
      expect(log).not.toContain('destroy Ledger');
      proceed.open();
      await closed;
      expect(log.slice(-3)).toEqual(['/slow aborted', 'destroy Ledger', 'dispose Ledger']);
    });

    test('scoped services are refused on a platform other than Express and Fastify', async () => {
      const adapter = Object.assign(new kit.ExpressAdapter(), { getType: () => 'koa' });
      const created = kit.NestFactory.create(kit.makeShop().AppModule, adapter, QUIET);
      await expect(created).rejects.toThrow('Tenon has no request scope for koa');
    });

    test('@nestjs/testing can boot one AppModule again and again', async () => {
      const { AppModule, Ledger, Prices } = kit.makeShop();
      for (const rate of [5, 7]) {
        const builder = kit.Test.createTestingModule({ imports: [AppModule] });
        const module = await builder.overrideProvider(Prices).useValue({ rate }).compile();
        const get = await listen(module.createNestApplication(new kit.ExpressAdapter()));
        expect(await get('/invoice')).toEqual([200, JSON.stringify({ user: 'ada', rate, shared: true })]);
        expect(module.get(Ledger).rate).toBe(rate);
        await apps.pop()!.close();
      }
    });
  });

  describe('wiring', () => {
    test('can cross back and forth during the boot', async () => {
      const { root, Agenda } = kit.zigzag();
      expect((await boot(root)).get(Agenda).planner.hour).toBe(12);
    });

    test('a cycle through both sides is an error with the loop, and Lazy breaks it', async () => {
      const error = await boot(kit.loop(false).root).catch((thrown) => thrown);
      expect(error.diagnostics).toMatchObject([
        { code: 'cycle', path: ['BILLING', 'Users', 'Mail', 'BILLING'].map((name) => ({ name })) },
      ]);
      const { root, Users } = kit.loop(true);
      const app = await boot(root);
      expect(app.get('BILLING').users.value).toBe(app.get(Users));
    });

    test('a provider that NestJS has made request-scoped cannot be imported as a singleton', async () => {
      await expect(boot(kit.bubbled())).rejects.toThrow(
        /Visitor is request-scoped in NestJS.*└─ REQUEST.*scope: Scope.REQUEST/s,
      );
    });

    test('a transient stays one, in both directions', async () => {
      const { root, container, Note } = kit.transients();
      const app = await boot(root);
      expect(app.get('a').draft).not.toBe(app.get('b').draft);
      const note = await container.getAsync(Note);
      expect(note).toBeInstanceOf(Note);
      expect(await container.getAsync(Note)).not.toBe(note);
    });

    test('a module moves with a change of imports', async () => {
      const { root, Billing, log } = kit.moved();
      expect((await boot(root)).get(Billing)).toMatchObject({ currency: 'EUR', rate: 3, discount: undefined });
      await apps.pop()!.close();
      expect(log).toEqual(['billing started', 'pool closed']);
    });

    test.each(['constructor', 'hook'] as const)(
      'a Tenon %s that throws fails the boot, and is undone',
      async (failing) => {
        const { root, log } = kit.moved(failing);
        await expect(boot(root)).rejects.toThrow(/Billing.* threw: no luck/);
        await until(() => log.length);
        expect(log).toEqual(['pool closed']);
      },
    );

    test('what is missing or ambiguous on either side fails the boot', async () => {
      const attempt = (options: object, imports: unknown[] = []) =>
        boot(
          kit.rootOf({ imports: [kit.TenonModule.forRoot({ container: new Container(), ...options }), ...imports] }),
        );
      const providing = () => kit.rootOf({ providers: [{ provide: 'RATE', useValue: 1 }] });
      await expect(attempt({ exports: ['RATE'] })).rejects.toThrow('nothing is registered for RATE');
      await expect(attempt({ imports: ['RATE'] })).rejects.toThrow('imports RATE, which no NestJS module provides');
      await expect(attempt({ imports: ['RATE'] }, [providing(), providing()])).rejects.toThrow('ambiguous-binding');
    });

    test('bad options are refused at once', () => {
      const container = new Container();
      const forRoot = (options: any) => () => kit.TenonModule.forRoot(options);
      expect(forRoot({})).toThrow('needs either a container or a module');
      expect(forRoot({ container: {} })).toThrow('the container of TenonModule.forRoot() is an object');
      expect(forRoot({ container, export: [] })).toThrow('has no option "export"');
      expect(forRoot({ container, exports: 'A' })).toThrow('"exports" of TenonModule.forRoot() is a string');
      expect(forRoot({ container, imports: [undefined] })).toThrow(/imports\[0\].* is undefined.*import cycle/s);
      expect(forRoot({ container, exports: [token('A')] })).toThrow("write { provide: 'NAME', useExisting: key }");
      expect(forRoot({ container, exports: [{ provide: 'A' }] })).toThrow('is not a pair');
      forRoot({ container })();
      expect(forRoot({ container })).toThrow('the same container twice');
      const locked = new Container();
      locked.verify();
      expect(forRoot({ container: locked, imports: ['A'] })).toThrow('container-locked');
    });
  });
}
