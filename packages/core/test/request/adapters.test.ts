import { once } from 'node:events';
import type { Server } from 'node:http';
import { connect, type AddressInfo, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Container, token } from '@tenon/core';
import type { RequestOptions, WorkContext } from '@tenon/core/request';
import { APPS, type Setup, type Work } from './servers';
import { aborted, bank, gate, idle, until } from './support';

const servers: Server[] = [];
let at: ReturnType<typeof bank>;

beforeEach(() => void (at = bank()));
afterEach(() => {
  jest.restoreAllMocks();
  for (const server of servers.splice(0)) server.close().closeAllConnections();
});

describe.each(Object.entries(APPS))('on %s', (_name, makeApp) => {
  async function serve(work: Work, options: RequestOptions = {}, rest: Partial<Setup> = {}) {
    const setup = { container: at.container, before() {}, work, plain: false, needs: [], ...rest };
    const { server, drain } = await makeApp({ ...setup, options: { ...at.options, ...options } });
    servers.push(server);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const { port } = server.address() as AddressInfo;
    const get = (path = '/', init?: RequestInit) => fetch(`http://127.0.0.1:${port}${path}`, init);

    async function call(path?: string, init?: RequestInit) {
      const response = await get(path, init);
      return [response.status, await response.json()];
    }
    /** `hangUp` resolves once the server has seen it. */
    async function dial() {
      const accepted = once(server, 'connection') as Promise<[Socket]>;
      const socket = connect(port, '127.0.0.1').on('error', () => {});
      socket.write('GET / HTTP/1.1\r\nHost: test\r\n\r\n');
      const [peer] = await accepted;
      const closed = new Promise((resolve) => peer.on('close', resolve));
      return { socket, hangUp: () => (socket.destroy(), closed.then(idle)) };
    }
    const result = async () => (await drain(), at.log.join(', '));
    return { get, call, dial, drain, result };
  }

  describe.each([
    ['an inject handler', false],
    ['a plain handler', true],
  ])('%s', (_kind, plain) => {
    test('has its own instance among concurrent requests, across awaits', async () => {
      let arrived = 0;
      const work = async () => {
        const first = at.unit();
        arrived++;
        await until(() => arrived === 10);
        return [first === at.unit(), first.context.name];
      };
      const { call } = await serve(work, {}, { plain });
      const paths = Array.from({ length: 10 }, (_, n) => `/${n}`);
      expect(await Promise.all(paths.map((path) => call(path)))).toEqual(
        paths.map((path) => [200, [true, `GET ${path}`]]),
      );
    });

    test('commits before the client hears of success', async () => {
      const { call, result } = await serve(() => (at.unit().write(), { done: true }), {}, { plain });
      expect(await call()).toEqual([200, { done: true }]);
      expect(at.log.slice(0, 2)).toEqual(['write', 'commit']);
      expect(await result()).toBe('write, commit, disposed completed');
    });

    test('commits nothing if it throws', async () => {
      const { call, result } = await serve(() => (at.unit().write(), Promise.reject(new Error('no'))), {}, { plain });
      expect(await call()).toEqual([500, { error: 'no' }]);
      expect(await result()).toBe('write, disposed failed');
    });

    test('keeps its scope for longer than the grace period after the client has left, and commits', async () => {
      const between = gate();
      const work = async () => (at.unit().write(), await between.opened, at.unit().write(), { done: true });
      const { dial, result } = await serve(work, { grace: 0 }, { plain });
      const { hangUp } = await dial();
      await until(() => at.log.length);
      await hangUp();
      await sleep(10);
      await idle();
      between.open();
      expect(await result()).toBe('write, write, commit, commit, disposed aborted');
    });
  });

  test('middleware keeps the scope for longer than the grace period too', async () => {
    const slow = gate();
    const before = async () => void (at.unit().write(), await slow.opened);
    const { dial, result } = await serve(() => ({}), { grace: 0 }, { before });
    const { hangUp } = await dial();
    await until(() => at.log.length);
    await hangUp();
    await sleep(10);
    slow.open();
    expect(await result()).toBe('write, commit, disposed aborted');
  });

  test('the context has the name without the query, and the headers', async () => {
    const { call } = await serve((context) => [context.name, context.header('X-User'), context.header('none') ?? null]);
    expect(await call('/a?secret=1', { headers: { 'x-user': 'Ada' } })).toEqual([200, ['GET /a', 'Ada', null]]);
  });

  test('a commit that fails is what the client hears, and later callbacks are dropped', async () => {
    const { call, result } = await serve((context) => {
      context.beforeSend(() => Promise.reject(new Error('conflict')));
      return (at.unit().write(), {});
    });
    expect(await call()).toEqual([500, { error: 'conflict' }]);
    expect(await result()).toBe('write, disposed failed');
  });

  test('a value that cannot be sent fails the request before the commit', async () => {
    const { call, result } = await serve(() => (at.unit().write(), { id: 1n }));
    expect((await call())[0]).toBe(500);
    expect(await result()).toBe('write, disposed failed');
  });

  test('the signal aborts when the client leaves, and the error that this causes is no failure', async () => {
    const { dial, result } = await serve(({ signal }) => (at.unit().write(), sleep(60_000, 0, { signal })));
    const { hangUp } = await dial();
    await until(() => at.log.length);
    await hangUp();
    expect(await result()).toBe('write, disposed aborted');
  });

  test('a hold delays disposal, and not the response', async () => {
    let release!: () => void;
    const { call, result } = await serve((context: any) => (at.unit(), (release = context.find().scope.hold()), {}));
    await call();
    await idle();
    expect(at.log).toEqual([]);
    release();
    expect(await result()).toBe('disposed completed');
  });

  test('the deadline ends a handler whose client has left, and it cannot commit', async () => {
    const slow = gate();
    const { dial, result } = await serve(async () => (at.unit().write(), await slow.opened, {}), { deadline: 20 });
    const { hangUp } = await dial();
    await until(() => at.log.length);
    await hangUp();
    await result();
    slow.open();
    await idle();
    await idle();
    expect(await result()).toBe('write, deadline-exceeded, disposed aborted');
  });

  test('an error of disposal goes to onError', async () => {
    const LEAK = token<object>('leak');
    at.container
      .register(LEAK)
      .toFactory(() => ({ dispose: () => JSON.parse('{') }), [])
      .scoped();
    const { call, result } = await serve(() => ({}), {}, { needs: [LEAK] });
    expect(await call()).toEqual([200, {}]);
    expect(await result()).toBe('disposal-failed');
  });

  test('an async dependency is awaited', async () => {
    const SLOW = token<number>('slow');
    at.container
      .register(SLOW)
      .toAsyncFactory(async () => (await idle(), at.log.push('built')), [])
      .scoped();
    const { call } = await serve(() => at.log, {}, { needs: [SLOW] });
    expect(await call()).toEqual([200, ['built']]);
  });

  test('a chosen container serves the request, and an error in choosing fails it', async () => {
    const TENANT = token<string>('tenant');
    const child = at.container.createChild();
    child.register(TENANT).toValue('acme');
    const answers = [async () => child, () => Promise.reject(new Error('unknown')), () => undefined as any];
    const choose = () => answers.shift()!();
    const { call, drain } = await serve((context: any) => [context.find().scope.get(TENANT)], {}, { choose });
    expect([await call(), await call(), await call()]).toEqual([
      [200, ['acme']],
      [500, { error: 'unknown' }],
      [500, { error: 'invalid-option' }],
    ]);
    await drain();
  });

  describe('a stream', () => {
    test('has its scope until it ends, and comes after the commit', async () => {
      const more = gate();
      const { get, result } = await serve(
        () => {
          at.unit().write();
          return (async function* () {
            yield 'a';
            await more.opened;
            yield at.unit().isDisposed ? 'disposed' : 'b';
          })();
        },
        { grace: 0, deadline: 0 },
      );
      const response = await get();
      await sleep(10);
      expect(at.log).toEqual(['write', 'commit']);
      more.open();
      expect(await response.text()).toBe('ab');
      await until(() => at.log.length > 2);
      expect(await result()).toBe('write, commit, disposed completed');
    });

    test('that fails half way is a failure', async () => {
      jest.spyOn(console, 'error').mockImplementation(() => {});
      const more = gate();
      const { get, result } = await serve(async function* () {
        yield (at.unit(), 'a');
        await more.opened;
        throw new Error('broken');
      });
      const response = await get();
      more.open();
      await response.text().catch(() => {});
      expect(await result()).toBe('disposed failed');
    });

    test('whose client leaves is stopped, and disposed', async () => {
      const { dial, result } = await serve(
        async function* () {
          try {
            for (;;) yield (at.unit(), await sleep(1, 'a'));
          } finally {
            at.log.push('stopped');
          }
        },
        { grace: 500 },
      );
      const { socket, hangUp } = await dial();
      await once(socket, 'data');
      await hangUp();
      expect(await result()).toBe('stopped, disposed aborted');
    });
  });

  describe('shutdown', () => {
    async function* endless() {
      yield (at.unit(), 'a');
      await gate().opened;
    }

    test('is signalled, so that a stream can finish, and a later request starts afresh', async () => {
      const { get, result } = await serve(async function* ({ shutdown }: WorkContext) {
        yield (at.unit(), `${shutdown.aborted} `);
        await aborted(shutdown);
        yield 'bye';
      });
      for (const expected of ['disposed completed', 'disposed completed, disposed completed']) {
        const response = await get();
        expect(await Promise.all([response.text(), result()])).toEqual(['false bye', expected]);
      }
    });

    test('lets a request in flight commit', async () => {
      const work = async ({ shutdown }: WorkContext) => (at.unit().write(), await aborted(shutdown), {});
      const { call, result } = await serve(work, { shutdown: 60_000 });
      const reply = call();
      await until(() => at.log.length);
      expect([await result(), await reply]).toEqual(['write, commit, disposed completed', [200, {}]]);
    });

    test('cuts a stream off when its time is up', async () => {
      jest.spyOn(console, 'error').mockImplementation(() => {});
      const { get, result } = await serve(endless, { shutdown: 10 });
      const text = (await get('/events')).text().catch(() => 'cut off');
      expect(await result()).toBe('shutdown-exceeded, disposed aborted');
      expect(at.reports[0].message).toContain('GET /events was ended 10 ms after shutdown began, while still held by');
      expect(await text).toBe('cut off');
    });

    test('aborts a handler when its time is up, which then cannot commit or tell of success', async () => {
      const work = async ({ signal }: WorkContext) => (at.unit().write(), await aborted(signal), {});
      const { get, result } = await serve(work, { shutdown: 10 });
      const isOk = get().then(
        ({ ok }) => ok,
        () => false,
      );
      await until(() => at.log.length);
      await result();
      await idle();
      expect([await result(), await isOk]).toEqual(['write, shutdown-exceeded, disposed aborted', false]);
    });

    test('with no limit says after the deadline what it waits for, and waits on', async () => {
      const more = gate();
      const { get, result } = await serve(
        async function* () {
          yield (at.unit(), 'a');
          await more.opened;
        },
        { deadline: 200 },
      );
      const response = await get('/events');
      const drained = result();
      await until(() => at.log.length);
      expect(at.reports[0].message).toContain('shutdown is still held up by 1 request: GET /events, held by');
      more.open();
      expect([await response.text(), await drained]).toEqual(['a', 'shutdown-blocked, disposed completed']);
    });
  });

  describe('start-up', () => {
    test('refuses a handler that the container cannot supply', async () => {
      await expect(serve(() => 1, {}, { needs: [token('mailer')] })).rejects.toMatchObject({ code: 'missing-binding' });
    });

    test('refuses a singleton that holds the request', async () => {
      const container = new Container();
      container.register(at.Unit).singleton();
      await expect(serve(() => 1, {}, { container })).rejects.toMatchObject({ code: 'captive-dependency' });
    });

    test.each([{ shutdown: -1 }, { shutdown: '5s' }, { timeout: 1 }, { onError: 1 }])('refuses %j', async (options) => {
      await expect(serve(() => 1, options as any)).rejects.toMatchObject({ code: 'invalid-option' });
    });
  });
});
