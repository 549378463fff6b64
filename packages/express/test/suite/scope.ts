import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Container } from '@tenon/core';
import { Controller, controllers, Get, inject, RequestContext, requestScope, scopeOf } from '@tenon/express';
import express from 'express';
import multer from 'multer';
import { newContainer, serve, Session, setUp, thrown, until } from './support';

describe('the request scope', () => {
  test('concurrent requests each have their own instance, across awaits', async () => {
    const { app, container } = setUp();
    app.get('/:n', async (req, res) => {
      const first = container.get(Session);
      await until(() => Session.all.length === 20);
      res.json({ url: container.get(Session).url, same: first === scopeOf(req).get(Session) });
    });
    const { call } = await serve(app);
    const paths = Array.from({ length: 20 }, (_, n) => `/${n}`);
    const replies = await Promise.all(paths.map((path) => call(path)));
    expect(replies.map(({ body }) => body)).toEqual(paths.map((url) => ({ url, same: true })));
  });

  test('middleware and a controller get one instance', async () => {
    @Controller()
    class Pages {
      constructor(private readonly session: Session) {}
      @Get()
      show(_req: any, res: any) {
        return res.locals.session === this.session;
      }
    }
    const { app, container } = setUp();
    app.use((_req, res, next) => ((res.locals.session = container.get(Session)), next()));
    app.use(controllers(container, [Pages]));
    expect((await (await serve(app)).call('/')).body).toBe(true);
    expect(Session.all).toHaveLength(1);
  });

  test('the scope is tagged "request", and a nested scope inherits the context', async () => {
    const container = new Container();
    container.register(Session).scoped('request');
    const { app } = setUp({}, container);
    app.get('/', (req, res) => {
      const inner = scopeOf(req).createScope();
      res.json([inner.get(Session) === container.get(Session), inner.get(RequestContext).res === res]);
    });
    expect((await (await serve(app)).call('/')).body).toEqual([true, true]);
  });

  test.each([
    ['a multipart upload through multer', multer().single('file'), 'multipart/form-data; boundary=b'],
    ['a raw body', express.raw({ type: '*/*', limit: '1mb' }), 'application/octet-stream'],
    ['a parser written with events', (req: any, _res: any, next: any) => req.resume().on('end', next), 'text/plain'],
  ])('the scope is still ambient after %s', async (_name, parser, type) => {
    const { app, container } = setUp();
    app.post('/:n', parser, (_req, res) => res.json(container.get(Session).url));
    const { call } = await serve(app);
    const head = '--b\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n';
    const init = { method: 'POST', headers: { 'content-type': type }, body: `${head}${'x'.repeat(5e5)}\r\n--b--\r\n` };
    const replies = await Promise.all(['/1', '/2', '/3'].map((path) => call(path, init)));
    expect(replies.map(({ body }) => body)).toEqual(['/1', '/2', '/3']);
  });

  describe('with a pool that calls back from the request that created it', () => {
    let timer: NodeJS.Timeout | undefined;
    const pool = new EventEmitter();
    const acquire = (callback: () => void) => {
      timer ??= setInterval(() => pool.emit('free'), 1);
      pool.once('free', callback);
    };
    afterEach(() => (timer = void clearInterval(timer)));

    test("a callback wrapped in scope.bind gets its own request's instance", async () => {
      const { app, container } = setUp();
      app.get('/:n', (req, res) => acquire(scopeOf(req).bind(() => res.json(container.get(Session).url))));
      const { call } = await serve(app);
      expect([(await call('/1')).body, (await call('/2')).body]).toEqual(['/1', '/2']);
    });

    test('an inject handler, and what follows it, are put back in the right scope', async () => {
      const { app, container } = setUp();
      const seen: string[] = [];
      app.use((_req, _res, next) => acquire(next));
      app.use(inject(() => (_req, _res, next) => (seen.push(container.get(Session).url), acquire(next))));
      app.use((_req, res) => res.json(container.get(Session).url));
      const { call } = await serve(app);
      expect([(await call('/1')).body, (await call('/2')).body]).toEqual(['/1', '/2']);
      expect(seen).toEqual(['/1', '/2']);
    });
  });

  test("a listener on the response's end can still use the scope", async () => {
    const { app, container, scopes } = setUp();
    const seen: unknown[] = [];
    app.get('/', (_req, res) => {
      for (const event of ['finish', 'close']) res.on(event, () => seen.push(container.get(Session).disposals));
      res.end();
    });
    await (await serve(app)).call('/');
    await scopes.drain();
    expect(seen).toEqual([0, 0]);
  });

  test("a singleton's timer does not keep the request that first needed it", async () => {
    const container = newContainer();
    class Cache {
      readonly later = sleep(1).then(() => thrown(() => container.get(Session)).code);
    }
    container.register(Cache).singleton();
    const { app } = setUp({}, container);
    app.get(
      '/',
      inject((cache: Cache) => () => cache.later),
    );
    expect((await (await serve(app)).call('/')).body).toBe('no-active-scope');
  });

  test('a scope does not reach the next request on its connection', async () => {
    const app = express();
    const before: string[] = [];
    app.use((_req, _res, next) => (before.push(thrown(() => container.get(Session)).code), next()));
    const { container } = setUp({}, undefined, app);
    app.use((_req, res) => res.json(container.get(Session).url));
    await (await serve(app)).dial('/1', '/2', '/3');
    await until(() => Session.all.length === 3);
    expect(before).toEqual(Array(3).fill('no-active-scope'));
  });

  test('scopeOf says what is missing, and leaves the query out', async () => {
    const app = express().get('/orders', (req) => scopeOf(req));
    const { body } = await (await serve(app)).call('/orders?token=secret');
    expect(body.message).toBe(
      'no-active-scope: GET /orders has no request scope.\n\n' +
        '  Fix: add app.use(requestScope(container)) before this route.',
    );
    expect(thrown(() => scopeOf(undefined as any)).message).toContain('scopeOf() was given undefined, not a request.');
  });
});

describe('requestScope()', () => {
  test('refuses a singleton that holds the request', () => {
    const container = new Container();
    container.register(Session).singleton();
    expect(thrown(() => requestScope(container)).code).toBe('captive-dependency');
  });

  test('accepts a locked container, and disposes its transients with the request', async () => {
    const container = new Container();
    container.register(Session).transient();
    container.createChild();
    const { app, scopes } = setUp({}, container);
    app.get('/', (_req, res) => res.json(container.get(Session) === container.get(Session)));
    expect((await (await serve(app)).call('/')).body).toBe(false);
    await scopes.drain();
    expect(Session.all.map((session) => session.disposals)).toEqual([1, 1]);
  });

  test.each([
    [{ deadline: -1 }, 'the option "deadline" of requestScope() is -1.'],
    [{ deadline: NaN }, 'the option "deadline" of requestScope() is NaN.'],
    [{ deadline: 2 ** 31 }, 'the option "deadline" of requestScope() is 2147483648.'],
    [{ grace: '5s' }, 'the option "grace" of requestScope() is a string.'],
    [{ container: new Container() }, 'the option "container" of requestScope() is an object.'],
    [{ onError: true }, 'the option "onError" of requestScope() is a boolean.'],
    [{ timeout: 1 }, 'requestScope() has no option "timeout".'],
    [null, 'the options of requestScope() are null.'],
  ])('refuses bad options (%#)', (options, message) => {
    expect(thrown(() => requestScope(newContainer(), options as any)).message).toContain(`invalid-option: ${message}`);
  });

  test('refuses what is not a container', () => {
    expect(() => requestScope(undefined as any)).toThrow('requestScope() is undefined, not a container.');
  });

  test('says so when it is mounted without being called', async () => {
    const { body } = await (await serve(express().use(requestScope as any))).call('/');
    expect(body.message).toContain('requestScope was mounted without being called.');
  });
});
