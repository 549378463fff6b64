import { once } from 'node:events';
import http2 from 'node:http2';
import { connect, type AddressInfo } from 'node:net';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { Container } from '@tenon/core';
import { inject, REQUEST, requestScope, scopeOf, type RequestContext } from '@tenon/fastify';
import Fastify, { type FastifyInstance } from 'fastify';
import { aborted, bank, gate, idle, until } from '../../core/test/request/support';

interface Mailer {
  host: string;
}

let at: ReturnType<typeof bank>;
let app: FastifyInstance;

beforeEach(() => void ([at, app] = [bank(), Fastify()]));
afterEach(() => (app.server.closeAllConnections?.(), app.close()));

const plug = (options = {}) => app.register(requestScope, { container: at.container, ...at.options, ...options });
const result = async () => (await app.requestScope.drain(), at.log.join(', '));
const port = () => (app.server.address() as AddressInfo).port;

async function call(path = '/', init?: RequestInit) {
  if (!app.server.listening) await app.listen({ port: 0, host: '127.0.0.1' });
  const response = await fetch(`http://127.0.0.1:${port()}${path}`, init);
  return `${response.status} ${await response.text()}`;
}

/** Sends a request, and hangs up once something has been logged. */
async function hangUp(request = 'GET / HTTP/1.1\r\nHost: test\r\n\r\n') {
  await app.listen({ port: 0, host: '127.0.0.1' });
  const accepted = once(app.server, 'connection');
  const socket = connect(port(), '127.0.0.1').on('error', () => {});
  socket.write(request);
  const [peer] = await accepted;
  await until(() => at.log.length);
  socket.destroy();
  await new Promise((resolve) => peer.on('close', resolve));
}

describe('hooks', () => {
  test('every step of a request has the one scope, up to an async onResponse', async () => {
    await plug();
    const units = new Set<any>();
    const steps = [
      'onRequest',
      'preParsing',
      'preValidation',
      'preHandler',
      'preSerialization',
      'onSend',
      'onResponse',
    ];
    for (const step of steps)
      app.addHook(step as 'onRequest', async () => (await idle(), units.add(at.unit()), void at.log.push(step)));
    app.post('/', (request) => [scopeOf(request).get(REQUEST) === request, units.has(at.unit())]);
    expect(await call('/', { method: 'POST', body: 'x'.repeat(5e5) })).toBe('200 [true,true]');
    expect(await result()).toBe([...steps, 'disposed completed'].join(', '));
    expect(units.size).toBe(1);
  });

  test('a handler has its own scope behind a hook that calls back in batches', async () => {
    await plug();
    const batch: (() => void)[] = [];
    app.addHook('preHandler', (_request, _reply, done) => batch.push(done) === 3 && batch.forEach((each) => each()));
    app.get('/:n', () => at.unit().context.name);
    await app.listen({ port: 0, host: '127.0.0.1' });
    expect(await Promise.all(['/1', '/2', '/3'].map((path) => call(path)))).toEqual([
      '200 GET /1',
      '200 GET /2',
      '200 GET /3',
    ]);
  });

  test('the commit comes after every onSend hook, so one that throws prevents it', async () => {
    await plug();
    let calls = 0;
    app.get('/', () => (at.unit().write(), 'done'));
    app.addHook('onSend', async () => void (calls++ || JSON.parse('{')));
    expect(await call()).toMatch(/^500/);
    expect(await result()).toBe('write, disposed failed');
  });

  test('the wait for a commit does not let a refused request reach its handler, or be answered twice', async () => {
    await plug();
    const refuse = async (_request: unknown, reply: any) => void (at.unit().write(), reply.code(401).send('no'));
    app.get('/hook', { preHandler: refuse }, () => at.log.push('handler'));
    app.get('/handler', refuse);
    expect([await call('/hook'), await result()]).toEqual(['401 no', 'write, commit, disposed completed']);
    at.log.length = 0;
    expect([await call('/handler'), await result()]).toEqual(['401 no', 'write, commit, disposed completed']);
  });

  test('a commit that fails replaces a status of success', async () => {
    await plug();
    app.get('/', (_request, reply) => {
      at.unit().context.beforeSend(() => Promise.reject(new Error('conflict')));
      reply.code(201).send('made');
    });
    expect(await call()).toMatch(/^500 .*conflict/);
  });

  test('a failed validation fails the request, and an unknown path does not', async () => {
    await plug();
    app.addHook('onRequest', async () => void at.unit().write());
    app.get('/', { schema: { querystring: { type: 'object', required: ['id'] } } }, () => 'done');
    expect([(await call()).slice(0, 3), await result()]).toEqual(['400', 'write, disposed failed']);
    at.log.length = 0;
    expect([(await call('/none')).slice(0, 3), await result()]).toEqual(['404', 'write, commit, disposed completed']);
  });

  test('a handler that has timed out never commits', async () => {
    await plug();
    const slow = gate();
    app.get('/', { handlerTimeout: 5 }, async () => (await slow.opened, at.unit().write(), 'done'));
    expect(await call()).toMatch(/^503/);
    slow.open();
    expect(await result()).toBe('write, disposed failed');
  });

  test('a hijacked reply that skips the commit is reported', async () => {
    await plug();
    app.get('/', (_request, reply) => void (at.unit().write(), reply.hijack().raw.end('mine')));
    expect([await call(), await result()]).toEqual(['200 mine', 'write, early-response, disposed failed']);
  });

  test('Fastify still refuses an async hook that takes done', async () => {
    await plug();
    expect(() => app.addHook('onRequest', async (_request, _reply, _done) => {})).toThrow(
      'Async function has too many',
    );
  });
});

describe('a client that leaves', () => {
  test('does not strand a handler that returns the reply', async () => {
    await plug();
    app.get('/', async (_request, reply) => (at.unit().write(), reply.send(new Readable({ read() {} }))));
    await hangUp();
    expect(await result()).toBe('write, commit, disposed aborted');
  });

  test('does not end the scope under an onSend hook, when a synchronous handler has returned the reply', async () => {
    await plug({ grace: 0 });
    app.get('/', (_request, reply) => reply.send('done'));
    app.addHook('onSend', async () => {
      await aborted(at.unit().write().context.signal);
      await sleep(10);
      await idle();
      at.unit().write();
    });
    await hangUp();
    expect(await result()).toBe('write, write, commit, commit, disposed aborted');
  });

  test('does not keep a handler that returns nothing from its commit', async () => {
    await plug();
    app.get('/', async () => void (await aborted(at.unit().write().context.signal)));
    await hangUp();
    expect(await result()).toBe('write, commit, disposed aborted');
  });

  test('in the middle of an upload has its scope disposed', async () => {
    await plug();
    app.post('/', { onRequest: async () => void at.unit().write() }, () => 'done');
    await hangUp('POST / HTTP/1.1\r\nHost: test\r\nContent-Type: text/plain\r\nContent-Length: 9\r\n\r\nhalf');
    expect(await result()).toBe('write, disposed aborted');
  });
});

test('a handler keeps its scope for what it does after awaiting the reply', async () => {
  await plug();
  app.get('/', async (_request, reply) => {
    const unit = at.unit();
    await reply.send(Readable.from(['done']));
    await sleep(5);
    at.log.push(`in use: ${!unit.isDisposed}`);
  });
  expect([await call(), await result()]).toEqual(['200 done', 'in use: true, disposed completed']);
});

describe('inject()', () => {
  test('makes hooks, and handlers that reply later behind an async dependency', async () => {
    at.container
      .register<Mailer>()
      .toAsyncFactory(async () => ({ host: 'smtp' }))
      .scoped();
    await plug();
    app.addHook(
      'preHandler',
      inject(
        ({ reply }: RequestContext) =>
          () =>
            void reply.code(202),
      ),
    );
    app.get(
      '/',
      inject((mailer: Mailer) => (_request, reply) => void setTimeout(() => reply.send(mailer.host), 5)),
    );
    expect(await call()).toBe('202 smtp');
  });

  test('is checked in a route, a hook of a route, a hook of the app and the 404 handler', async () => {
    await plug();
    const bad = inject((mailer: Mailer) => () => mailer.host);
    const uses = [
      () => app.get('/', bad),
      () => app.get('/', { preHandler: [bad] }, () => 1),
      () => app.addHook('onRequest', bad),
      () => app.setNotFoundHandler(bad),
    ];
    for (const use of uses) expect(use).toThrow('nothing is registered for Mailer');
  });

  test('works if the plugin was not awaited, and says once that it was not checked', async () => {
    void plug();
    app.get(
      '/',
      inject(() => () => (at.unit().write(), 'done')),
    );
    expect([await call(), await call()]).toEqual(['200 done', '200 done']);
    expect(await result()).toMatch(/^invalid-route, write, commit, (?!.*invalid-route).*commit/);
    expect(at.reports[0].message).toContain('an inject() handler of GET / was not checked at start-up.');
  });
});

test('a containerFor that gives no container is not blamed on the option "container"', async () => {
  await plug({ containerFor: () => undefined });
  app.get('/', () => 'never');
  expect(await call()).toContain('invalid-option: what was chosen for the request is undefined, not a container.');
});

describe('encapsulation', () => {
  test('a route outside the context of the plugin has no scope', async () => {
    await app.register(async (inner) => {
      await inner.register(requestScope, { container: at.container });
      inner.get('/in', () => at.unit().context.name);
    });
    app.get(
      '/out',
      inject(() => () => 1),
    );
    expect(await call('/in')).toBe('200 GET /in');
    expect(await call('/out')).toContain('no-active-scope: GET /out has no request scope.');
  });

  test('an inner context has a container of its own, and the hooks of the outer one keep theirs', async () => {
    const container = new Container();
    container.register<Mailer>().toValue({ host: 'inner' });
    at.container.register<Mailer>().toValue({ host: 'outer' });
    await plug();
    app.addHook(
      'preHandler',
      inject((mailer: Mailer) => () => void (at.log.push(mailer.host), at.unit().write())),
    );
    await app.register(async (inner) => {
      await inner.register(requestScope, { container });
      inner.get(
        '/',
        inject((mailer: Mailer) => () => mailer.host),
      );
    });
    expect([await call(), await result()]).toEqual(['200 inner', 'outer, write, commit, disposed completed']);
  });
});

describe('app.close()', () => {
  test('waits for work after the response before a later onClose hook runs', async () => {
    await plug();
    app.addHook('onClose', async () => at.log.push('closed'));
    app.get('/', (request) => {
      const release = scopeOf(request).hold();
      void aborted(at.unit().context.shutdown)
        .then(() => sleep(10))
        .then(release);
      return 'done';
    });
    await call();
    await app.close();
    expect(at.log).toEqual(['disposed completed', 'closed']);
  });

  test('ends, although a stream does not', async () => {
    await plug({ shutdown: 10 });
    app.get('/', () => (at.unit(), at.log.push('open'), new Readable({ read() {} })));
    const reply = call().catch(() => 'cut off');
    await until(() => at.log.length);
    await app.close();
    expect([await reply, ...at.log]).toEqual(['cut off', 'open', 'shutdown-exceeded', 'disposed aborted']);
  });
});

test('over HTTP/2 a request commits, and is completed', async () => {
  app = Fastify({ http2: true }) as any;
  await plug();
  app.get('/', () => (at.unit().write(), Readable.from(['done'])));
  const client = http2.connect(await app.listen({ port: 0, host: '127.0.0.1' }));
  await once(client.request({ ':path': '/' }).resume(), 'close');
  client.close();
  expect(await result()).toBe('write, commit, disposed completed');
});

test("late errors go to Fastify's logger by default", async () => {
  const lines: string[] = [];
  app = Fastify({ logger: { level: 'error', stream: { write: (line) => lines.push(line) } } });
  await plug({ onError: undefined });
  app.get('/', (_request, reply) => void (at.unit().write(), reply.hijack().raw.end()));
  await call();
  await result();
  expect(lines.map((line) => JSON.parse(line).err.code)).toEqual(['early-response']);
});

test('the plugin refuses to start with no container', async () => {
  await expect(
    Fastify()
      .register(requestScope as any)
      .ready(),
  ).rejects.toThrow('is undefined, not a container.');
});
