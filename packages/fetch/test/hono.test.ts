import { setTimeout as sleep } from 'node:timers/promises';
import { Container } from '@tenon/core';
import type { RequestContext } from '@tenon/fetch';
import { requestScope, scopeOf } from '@tenon/fetch/hono';
import { bank, gate, idle } from '../../core/test/request/support';

async function setUp(options = {}) {
  const { Hono } = await import('hono');
  const at = bank();
  const scopes = requestScope(at.container, { ...at.options, ...options });
  const app = new Hono().use(scopes).onError((error, c) => c.text(error.message, 500));
  return { ...at, Hono, app, scopes, result: async () => (await scopes.drain(), at.log.join(', ')) };
}

test("Hono's stream helper has the scope until it ends", async () => {
  const { streamText } = await import('hono/streaming');
  const { app, unit, result } = await setUp();
  app.get('/', (c) =>
    streamText(c, async (stream) => {
      for (const part of 'abc') await stream.write(`${part}${+unit().isDisposed}`).then(() => sleep(2));
    }),
  );
  expect([await (await app.request('/')).text(), await result()]).toEqual(['a0b0c0', 'disposed completed']);
});

test('a commit that fails gives the error handler a response with none of the headers of success', async () => {
  const { app, unit, result } = await setUp();
  app.get('/', (c) => {
    unit().context.beforeSend(() => Promise.reject(new Error('conflict')));
    return new Response('welcome', { headers: { 'set-cookie': 'session=1' } });
  });
  const response = await app.request('/');
  expect([response.status, response.headers.get('set-cookie'), await response.text()]).toEqual([500, null, 'conflict']);
  expect(await result()).toBe('disposed failed');
});

test('a handler that gives no response commits nothing', async () => {
  const { app, unit, result } = await setUp();
  app.get('/', (() => void unit().write()) as any);
  expect([(await app.request('/')).status, await result()]).toEqual([500, 'write, disposed failed']);
});

test('inject() makes middleware too, and an error handler has the scope', async () => {
  const { app, scopes, Unit } = await setUp();
  app.use(
    scopes.inject(
      ({ request }: RequestContext) =>
        (c, next) => (c.header('x-method', request.method), next()),
    ),
  );
  app.get('/', () => JSON.parse('{'));
  app.onError((_error, c) => c.text(scopeOf(c).get(Unit).context.name));
  const response = await app.request('/');
  expect([response.headers.get('x-method'), await response.text()]).toEqual(['GET', 'GET /']);
});

test('a sub-app can have a container of its own, in the same request', async () => {
  const { Hono, app, unit, result } = await setUp();
  const inner = requestScope(new Container());
  const handler = inner.inject((context: RequestContext) => (c) => c.json(unit().write().context === context));
  app.route('/sub', new Hono().use(inner).get('/', handler));
  app.get('/astray', handler);
  expect([await (await app.request('/sub')).json(), await result()]).toEqual([
    true,
    'write, commit, disposed completed',
  ]);
  expect(await (await app.request('/astray')).text()).toContain('GET /astray has no request scope for this container.');
});

test("the platform's waitUntil waits for a hold, and the response does not", async () => {
  const { app, unit, log } = await setUp();
  const work = gate();
  app.get('/', (c) => (unit(), void work.opened.then(scopeOf(c).hold()), c.text('done')));
  const kept: Promise<unknown>[] = [];
  await app.request('/', {}, {}, { waitUntil: (each: Promise<unknown>) => kept.push(each) } as any);
  await idle();
  expect(log).toEqual([]);
  work.open();
  await Promise.all(kept);
  expect(log).toEqual(['disposed completed']);
});
