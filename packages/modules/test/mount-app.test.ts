import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { token } from '@tenon/core';
import { Controller, Get, REQUEST, inject, mountApp, requestScope, scopeOf, type RequestContext } from '@tenon/express';
import { Injectable, Module, Scope, createApp } from '@tenon/modules';
import express, { type Express, type Request } from 'express';
import { gate, refusal, start, tick } from './support';

let log: string[];
let entered: ReturnType<typeof gate>;
let proceed: ReturnType<typeof gate>;
const servers: Server[] = [];

beforeEach(() => void ([log, entered, proceed] = [[], gate(), gate()]));
afterEach(() => servers.splice(0).forEach((server) => server.close().closeAllConnections()));

async function serve(web: Express) {
  web.use((error: any, _req: any, res: any, _next: any) => res.status(error.status ?? 500).json(error.code));
  const server = web.listen(0, '127.0.0.1');
  servers.push(server);
  await once(server, 'listening');
  return async (path: string, user = 'ada') => {
    const response = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`, {
      headers: { user },
    });
    return [response.status, await response.json()];
  };
}

class Db {
  onModuleDestroy() {
    log.push('db destroyed');
  }
}
@Injectable({ scope: Scope.REQUEST })
class User {
  readonly name;
  constructor(context: RequestContext) {
    this.name = context.req.get('user');
  }
  dispose() {
    log.push(`${this.name} disposed`);
  }
}
@Controller('/me')
class MeController {
  constructor(
    readonly user: User,
    readonly db: Db,
  ) {}
  @Get()
  me(req: Request) {
    return { name: this.user.name, header: scopeOf(req).get(token.for('header')) };
  }
  @Get('/slow')
  async slow() {
    entered.open();
    await proceed.opened;
    log.push('answered');
    return this.user.name;
  }
}
@Controller('/count')
class CountController {
  count = 0;
  @Get()
  next() {
    return ++this.count;
  }
}
const header = {
  provide: 'header',
  useFactory: (req: Request) => req.get('user'),
  inject: [REQUEST],
  scope: Scope.REQUEST,
};
@Module({ providers: [Db, User, header], controllers: [MeController] })
class UsersModule {}
@Module({ imports: [UsersModule], controllers: [CountController] })
class AppModule {}

test('it routes to the controllers of every module, each with its private providers and its lifetime', async () => {
  const get = await serve(express().use('/api', mountApp(await start(AppModule))));
  expect(await Promise.all([get('/api/me', 'ada'), get('/api/me', 'bob')])).toEqual([
    [200, { name: 'ada', header: 'ada' }],
    [200, { name: 'bob', header: 'bob' }],
  ]);
  expect([await get('/api/count'), await get('/api/count')]).toEqual([
    [200, 1],
    [200, 2],
  ]);
});

test('earlier middleware and later routes share its scope', async () => {
  const app = await start(AppModule);
  const seen: User[] = [];
  const web = express().use(requestScope(app.container));
  web.use((_req, _res, next) => (seen.push(app.get(User)), next()));
  web.use(mountApp(app));
  web.get(
    '/same',
    inject((user: User) => () => user === seen[0]),
  );
  expect(await (await serve(web))('/same')).toEqual([200, true]);
});

test('close waits for a request in flight before any hook, and turns new ones away', async () => {
  const app = await createApp(AppModule);
  const get = await serve(express().use(mountApp(app)));
  const slow = get('/me/slow');
  await entered.opened;
  const closed = app.close();
  await tick();
  expect(await get('/count')).toEqual([503, 'scope-disposed']);
  expect(log).toEqual([]);
  proceed.open();
  expect(await slow).toEqual([200, 'ada']);
  await closed;
  expect(log).toEqual(['answered', 'ada disposed', 'db destroyed']);
});

test('the option "shutdown" ends a request that keeps the server from closing, and then the hooks run', async () => {
  const app = await createApp(AppModule);
  const onError = (error: any) => log.push(error.code);
  const get = await serve(express().use(mountApp(app, { shutdown: 10, onError })));
  app.beforeClose(() => once(servers[0].close(), 'close'));
  const slow = get('/me/slow').catch(() => 'cut off');
  await entered.opened;
  await app.close();
  expect([await slow, ...log]).toEqual(['cut off', 'shutdown-exceeded', 'ada disposed', 'db destroyed']);
});

test('a singleton that takes REQUEST is captive', async () => {
  const error = await refusal({ module: class Root {}, providers: [{ ...header, scope: undefined }] });
  expect(error.diagnostics[0]).toMatchObject({
    code: 'captive-dependency',
    path: [{ name: 'header' }, { name: 'REQUEST' }, {}],
  });
});

test('a promise, a class with no routes and a controller in two modules are refused at the mount', async () => {
  const pending = start(AppModule);
  expect(() => mountApp(pending as any)).toThrow('mountApp() needs an app, and got a promise');
  await pending;
  const plain = await start({ module: class Root {}, controllers: [Db] });
  expect(() => mountApp(plain)).toThrow('Db is not a controller');
  const twice = await start({ module: class Root {}, imports: [{ module: AppModule }, { module: AppModule }] });
  expect(() => mountApp(twice)).toThrow('already answers GET /count');
});
