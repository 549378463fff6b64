import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { inject, scopeOf } from '@tenon/express';
import express from 'express';
import { gate, idle, newContainer, serve, Session, setUp, thrown, until } from './support';

const ends = () => Session.all.map(({ disposals, outcome }) => `${disposals} ${outcome}`);
const OPEN = '0 undefined';

describe('disposal', () => {
  test('the outcome comes from what happened, and not from the status code', async () => {
    const { app, container, scopes } = setUp();
    app.use((_req, _res, next) => (container.get(Session), next()));
    app.get('/503', (_req, res) => res.sendStatus(503));
    app.get(
      '/thrown',
      inject(() => () => Promise.reject(new Error('no'))),
    );
    app.get(
      '/passed',
      inject(() => (_req, _res, next) => next(new Error('no'))),
    );
    app.get('/plain', () => JSON.parse('{'));
    app.get('/path/:bad', (_req, res) => res.end());
    app.use((_error: any, _req: any, res: any, _next: any) => res.sendStatus(200));
    const { call } = await serve(app);
    for (const path of ['/503', '/unknown', '/thrown', '/passed', '/plain', '/path/%E0']) await call(path);
    await scopes.drain();
    expect(ends()).toEqual(['1 completed', '1 completed', '1 failed', '1 failed', '1 failed', '1 failed']);
    expect(Session.all.some(({ context }) => context.signal.aborted)).toBe(false);
  });

  test('a response that closes its connection is completed', async () => {
    const { app, scopes } = setUp();
    app.get(
      '/',
      inject((_: Session) => (_req, res) => res.set('connection', 'close').send(Buffer.alloc(8e6))),
    );
    expect((await (await serve(app)).call('/')).body).toHaveLength(8e6);
    await scopes.drain();
    expect(ends()).toEqual(['1 completed']);
  });

  test('a response that the client cuts off after end() is aborted', async () => {
    const { app, scopes } = setUp();
    app.get(
      '/',
      inject((_: Session) => (_req, res) => res.end(Buffer.alloc(32e6))),
    );
    const { socket, hangUp } = await (await serve(app)).dial('/');
    await once(socket, 'readable');
    await hangUp();
    await scopes.drain();
    expect(ends()).toEqual(['1 aborted']);
  });

  test('the signal aborts when the client leaves, and the error that this causes is no failure', async () => {
    const { app, scopes } = setUp();
    app.get(
      '/',
      inject(
        ({ context }: Session) =>
          () =>
            sleep(60_000, 0, { signal: context.signal }),
      ),
    );
    const { hangUp } = await (await serve(app)).dial('/');
    await until(() => Session.all.length);
    await hangUp();
    await scopes.drain();
    expect(ends()).toEqual(['1 aborted']);
  });

  test('an error in the middle of a stream is a failure', async () => {
    const { app, scopes } = setUp({ grace: 0 });
    app.get(
      '/',
      inject((_: Session) => (_req, res) => (res.write('a'), Promise.reject(new Error('no')))),
    );
    await expect((await serve(app)).call('/')).rejects.toThrow();
    await scopes.drain();
    expect(ends()).toEqual(['1 failed']);
  });

  test('it waits for a handler that goes on after its response', async () => {
    const { app, scopes } = setUp();
    const work = gate();
    app.get(
      '/',
      inject((_: Session) => async (_req, res) => (res.end(), await work.opened)),
    );
    await (await serve(app)).call('/');
    await idle();
    expect(ends()).toEqual([OPEN]);
    work.open();
    await scopes.drain();
    expect(ends()).toEqual(['1 completed']);
  });

  test.each([
    ['resolves', () => {}, '1 completed'],
    ['rejects', () => JSON.parse('{'), '1 failed'],
  ])('it waits for a plain async handler that %s after its response', async (_name, last, end) => {
    const { app, container, scopes } = setUp();
    const work = gate();
    app.get('/', async (_req, res) => {
      res.json(container.get(Session).url);
      await work.opened;
      last();
    });
    await (await serve(app)).call('/');
    await idle();
    expect(ends()).toEqual([OPEN]);
    work.open();
    await scopes.drain();
    expect(ends()).toEqual([end]);
  });

  test('after the client has left, it waits for a callback to end the response', async () => {
    const { app, container, scopes } = setUp();
    app.get('/', () => void container.get(Session));
    const { hangUp } = await (await serve(app)).dial('/');
    await until(() => Session.all.length);
    await hangUp();
    await idle();
    expect(ends()).toEqual([OPEN]);
    Session.all[0].context.res.json('late');
    await scopes.drain();
    expect(ends()).toEqual(['1 aborted']);
  });

  test.each([{ grace: 10 }, { deadline: 10 }])('a response that nobody ends is given up quietly: %j', async (limit) => {
    const { app, container, scopes, reports } = setUp(limit);
    app.get('/', () => void container.get(Session));
    const { hangUp } = await (await serve(app)).dial('/');
    await until(() => Session.all.length);
    await hangUp();
    await scopes.drain();
    expect([ends(), reports]).toEqual([['1 aborted'], []]);
  });

  test('the grace period starts again when a handler ends, so what follows a slow one has its scope', async () => {
    const { app, scopes } = setUp({ grace: 200 });
    let seen: string[] = [];
    app.use(
      inject(({ context }: Session) => async (_req, _res, next) => {
        await once(context.signal, 'abort');
        await sleep(250);
        next();
      }),
    );
    app.get('/', (_req, res) => void idle().then(() => ((seen = ends()), res.end())));
    const { hangUp } = await (await serve(app)).dial('/');
    await until(() => Session.all.length);
    await hangUp();
    await scopes.drain();
    await until(() => seen.length);
    expect([seen, ends()]).toEqual([[OPEN], ['1 aborted']]);
  });

  test.each([1, 6])('an error that comes after the response has its scope %i routers further out', async (depth) => {
    const { app, scopes } = setUp();
    let routes: express.RequestHandler = inject((_: Session) => async (_req, res) => {
      await once(res.end(), 'close');
      throw new Error('late');
    });
    for (let level = 0; level < depth; level++) routes = express.Router().use(routes);
    let seen: string[] = [];
    app.use(routes, (_error: any, _req: any, _res: any, _next: any) => (seen = ends()));
    await (await serve(app)).call('/');
    await scopes.drain();
    await until(() => seen.length);
    expect([seen, ends()]).toEqual([[OPEN], ['1 failed']]);
  });

  test('a handler that is reached only after the grace period does not run', async () => {
    const { app, scopes } = setUp({ grace: 0 });
    let resume!: () => void;
    const errors: any[] = [];
    app.use((_req, _res, next) => void (resume = next));
    app.use(inject((session: Session) => () => session.url));
    app.use((error: any, _req: any, _res: any, _next: any) => errors.push(error));
    const { hangUp } = await (await serve(app)).dial('/');
    await until(() => resume);
    await hangUp();
    await scopes.drain();
    resume();
    expect(Session.all).toEqual([]);
    expect(errors[0].message).toContain('scope-disposed: cannot run a handler, because the scope of GET / has ended.');
  });

  test('the scope is disposed once if the client left before a slow earlier middleware called next', async () => {
    let resume!: () => void;
    const { app, scopes } = setUp(
      {},
      undefined,
      express().use((_req, _res, next) => void (resume = next)),
    );
    let aborted;
    app.get(
      '/',
      inject((session: Session) => async () => (aborted = session.context.signal.aborted)),
    );
    const { hangUp } = await (await serve(app)).dial('/');
    await until(() => resume);
    await hangUp();
    resume();
    await scopes.drain();
    await idle();
    expect([ends(), aborted]).toEqual([['1 aborted'], true]);
  });

  test('the scope is disposed if earlier middleware had already responded', async () => {
    const early = express().use((_req, res, next) => void res.on('close', () => setImmediate(next)).end());
    const { app, container, scopes } = setUp({}, undefined, early);
    app.use(() => void container.get(Session));
    await (await serve(app)).call('/');
    await until(() => Session.all.length);
    await scopes.drain();
    expect(ends()).toEqual(['1 completed']);
  });

  describe('of pipelined requests', () => {
    async function pipeline() {
      const { app, scopes } = setUp();
      const first = gate();
      app.get(
        '/slow',
        inject((_: Session) => () => first.opened),
      );
      app.get(
        '/fast',
        inject((_: Session) => () => 'queued'),
      );
      const client = await (await serve(app)).dial('/slow', ...Array(19).fill('/fast'));
      await until(() => Session.all.length === 20);
      await idle();
      expect(ends()).toEqual(Array(20).fill(OPEN));
      return { ...client, first, scopes };
    }

    test('follows each response', async () => {
      const { first, scopes } = await pipeline();
      first.open();
      await scopes.drain();
      expect(ends()).toEqual(Array(20).fill('1 completed'));
    });

    test('happens even if the connection closes before their turn', async () => {
      const { first, scopes, hangUp } = await pipeline();
      await hangUp();
      first.open();
      await scopes.drain();
      expect(ends()).toEqual(Array(20).fill('1 aborted'));
    });
  });

  test('scope.hold() keeps the scope after the response, and can be handed on', async () => {
    const { app, scopes } = setUp();
    let release!: () => void;
    app.get(
      '/',
      inject((_: Session) => (req) => void (release = scopeOf(req).hold())),
    );
    await (await serve(app)).call('/');
    await idle();
    release();
    release = scopeOf(Session.all[0].context.req).createScope().hold();
    await idle();
    expect(ends()).toEqual([OPEN]);
    release();
    await scopes.drain();
    expect(ends()).toEqual(['1 completed']);
  });

  test('a disposer never sees the scope of the request that released its last hold', async () => {
    const container = newContainer();
    let seen;
    class Audit {
      dispose() {
        try {
          seen = container.get(Session).url;
        } catch (error: any) {
          seen = error.code;
        }
      }
    }
    container.register(Audit).scoped();
    const { app } = setUp({}, container);
    let release!: () => void;
    app.get(
      '/held',
      inject((_: Audit) => (req) => void (release = scopeOf(req).hold())),
    );
    app.get(
      '/other',
      inject(() => () => (release(), idle())),
    );
    const { call } = await serve(app);
    await call('/held');
    await idle();
    await call('/other');
    expect(seen).toBe('scope-disposed');
  });

  test('the deadline ends a scope that is still held, and reports what held it', async () => {
    const { app, scopes, reports } = setUp({ deadline: 10 });
    app.get(
      '/stuck',
      inject((_: Session) => (req, res) => (scopeOf(req).hold(), res.end(), gate().opened)),
    );
    await (await serve(app)).call('/stuck');
    await scopes.drain();
    expect(ends()).toEqual(['1 completed']);
    expect(reports.map((error) => error.message.split('\n')[0])).toEqual([
      'deadline-exceeded: the scope of GET /stuck was ended 10 ms after its response closed, ' +
        'while still held by 1 running handler and 1 call of scope.hold().',
    ]);
    expect(thrown(() => scopeOf(Session.all[0].context.req).get(Session)).code).toBe('scope-disposed');
  });

  test('an upload that goes on after the scope has ended still gets its events', async () => {
    const { app, container, scopes } = setUp();
    let late: string | undefined;
    app.post('/', (req, res) => {
      req.on('end', () => (late = thrown(() => container.get(Session)).code)).resume();
      res.sendStatus(413);
    });
    const { socket } = await (await serve(app)).dial();
    socket.write('POST / HTTP/1.1\r\nHost: test\r\nContent-Length: 2\r\n\r\na');
    await once(socket, 'data');
    await scopes.drain();
    socket.write('b');
    await until(() => late);
    expect(late).toBe('scope-disposed');
  });

  test('a container that is disposed under a request fails that request, and not the process', async () => {
    const { app, container, scopes } = setUp();
    app.get(
      '/',
      inject((_: Session) => () => container.dispose().then(() => container.get(Session))),
    );
    const { call } = await serve(app);
    for (const _ of ['in flight', 'later']) {
      expect(await call('/')).toMatchObject({ status: 500, body: { code: 'scope-disposed' } });
    }
    await scopes.drain();
    expect(Session.all.map(({ disposals }) => disposals)).toEqual([1]);
  });

  test('no time limit cuts a live stream', async () => {
    const { app, scopes, reports } = setUp({ deadline: 1, grace: 1 });
    app.get(
      '/',
      inject((_: Session) => (_req, res) => void res.write('a')),
    );
    const response = await fetch((await serve(app)).url);
    await sleep(30);
    expect(ends()).toEqual([OPEN]);
    Session.all[0].context.res.end('b');
    expect(await response.text()).toBe('ab');
    await scopes.drain();
    expect([ends(), reports]).toEqual([['1 completed'], []]);
  });

  test('drain() waits for slow disposers, and resolves at once when nothing is open', async () => {
    const container = newContainer();
    const closing = gate();
    class Connection {
      dispose = () => closing.opened;
    }
    container.register(Connection).scoped();
    const { app, scopes } = setUp({}, container);
    await scopes.drain();
    app.get(
      '/',
      inject((_: Connection) => () => 1),
    );
    await (await serve(app)).call('/');
    let drained = 0;
    const both = [scopes.drain(), scopes.drain()].map((each) => each.then(() => drained++));
    await idle();
    expect(drained).toBe(0);
    closing.open();
    await Promise.all(both);
  });

  describe('when a disposer throws', () => {
    async function dispose(onError: any) {
      class Leaky {
        dispose() {
          throw new Error('stuck');
        }
      }
      const container = newContainer();
      container.register(Leaky).scoped();
      const { app, scopes } = setUp({ onError }, container);
      const logged = jest.spyOn(console, 'error').mockImplementation(() => {});
      app.get(
        '/a',
        inject((_session: Session, _leaky: Leaky) => () => 'fine'),
      );
      expect((await (await serve(app)).call('/a')).body).toBe('fine');
      await scopes.drain();
      await idle();
      expect(ends()).toEqual(['1 completed']);
      return logged.mock.calls;
    }

    test('onError gets the error and the request', async () => {
      const got: unknown[] = [];
      expect(await dispose((error: any, context: any) => got.push(error.code, context.req.path))).toEqual([]);
      expect(got).toEqual(['disposal-failed', '/a']);
    });

    test('it is logged by default', async () => {
      expect(await dispose(undefined)).toEqual([['GET /a:', expect.objectContaining({ code: 'disposal-failed' })]]);
    });

    test('both errors are logged if onError fails too', async () => {
      const [[, logged]] = await dispose(() => Promise.reject(new Error('no logger')));
      expect(logged.errors).toMatchObject([{ code: 'disposal-failed' }, { message: 'no logger' }]);
    });
  });
});
