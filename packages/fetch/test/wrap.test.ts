import { Container } from '@tenon/core';
import { requestScope, scopeOf, type RequestContext } from '@tenon/fetch';
import { aborted, bank, gate, idle, until } from '../../core/test/request/support';

let at: ReturnType<typeof bank>;
beforeEach(() => void (at = bank()));

const request = (init?: RequestInit) => new Request('http://test.invalid/', init);
const scopesWith = (options = {}) => requestScope(at.container, { ...at.options, ...options });
const bytes = (text: string) => new TextEncoder().encode(text);

test('a whole body keeps its status and headers, and its scope ends though nobody reads it', async () => {
  const scopes = scopesWith();
  const headers = [
    ['set-cookie', 'a=1'],
    ['set-cookie', 'b=2'],
  ] as [string, string][];
  const response = await scopes.wrap(
    () => (at.unit(), new Response('text', { status: 201, statusText: 'Made', headers })),
  )(request());
  await scopes.drain();
  expect(at.log).toEqual(['disposed completed']);
  expect([
    response.status,
    response.statusText,
    response.headers.getSetCookie(),
    response.headers.get('content-type'),
    await response.text(),
  ]).toEqual([201, 'Made', ['a=1', 'b=2'], 'text/plain;charset=UTF-8', 'text']);
});

test('a response with no body is passed on as it is, and a handler gets all of its arguments', async () => {
  const redirect = Response.redirect('http://test.invalid/next');
  const handler = scopesWith().wrap((given, env: { answer: Response }) => (scopeOf(given), env.answer));
  expect(await handler(request(), { answer: redirect })).toBe(redirect);
});

test('a stream that has nothing to say yet does not hold up the response, and is read only as it is asked for', async () => {
  const first = gate();
  let pulls = 0;
  const pull = async (controller: ReadableStreamDefaultController) => (
    await first.opened,
    controller.enqueue(bytes(`${pulls++}`))
  );
  const response = await scopesWith().wrap(() => new Response(new ReadableStream({ pull }, { highWaterMark: 0 })))(
    request(),
  );
  first.open();
  const reader = response.body!.getReader();
  await reader.read();
  await reader.read();
  await idle();
  expect(pulls).toBe(2);
});

test('a stream that is never read is cancelled when the client leaves', async () => {
  const scopes = scopesWith({ grace: 0 });
  const client = new AbortController();
  const body = () => new ReadableStream({ cancel: () => void at.log.push('cancelled') });
  const given = request({ signal: client.signal });
  await scopes.wrap(() => (at.unit(), new Response(body())))(given);
  client.abort();
  await scopes.drain();
  expect([given.signal.aborted, ...at.log]).toEqual([true, 'cancelled', 'disposed aborted']);
});

test('the stream of a HEAD request is cancelled, and the request is completed', async () => {
  const scopes = scopesWith();
  const body = () => new ReadableStream({ cancel: () => void at.log.push('cancelled') });
  await scopes.wrap(() => (at.unit(), new Response(body())))(request({ method: 'HEAD' }));
  await scopes.drain();
  expect(at.log).toEqual(['cancelled', 'disposed completed']);
});

test.each(['an argument', 'the option'])(
  'background work keeps the scope, and the waitUntil of %s waits for it',
  async (from) => {
    const kept: Promise<unknown>[] = [];
    const platform = { waitUntil: (work: Promise<unknown>) => kept.push(work) };
    const work = gate();
    const handler = scopesWith(from === 'the option' ? platform : {}).inject(
      (context: RequestContext) =>
        (_: Request, ..._rest: unknown[]) => {
          at.unit();
          context.waitUntil(work.opened.then(() => Promise.reject(new Error('mail bounced'))));
          return new Response('done');
        },
    );
    expect(await (await handler(request(), {}, from === 'an argument' && platform)).text()).toBe('done');
    await idle();
    expect(at.log).toEqual([]);
    work.open();
    await Promise.all(kept);
    expect(at.log).toEqual(['mail bounced', 'disposed completed']);
  },
);

test('a wrapper within a wrapper shares its scope and its commit', async () => {
  const inner = scopesWith().wrap(() => (at.unit().write(), new Response('inner')));
  const scopes = scopesWith();
  const outer = scopes.wrap(async (given) => (at.unit(), await inner(given), Promise.reject(new Error('no'))));
  await expect(outer(request())).rejects.toThrow('no');
  await scopes.drain();
  expect(at.log).toEqual(['write', 'disposed failed']);
});

test('one Request that is handled twice at once has two scopes', async () => {
  const units = new Set();
  const handler = scopesWith().wrap(async () => (await idle(), units.add(at.unit()), new Response()));
  const given = request();
  await Promise.all([handler(given), handler(given)]);
  expect(units.size).toBe(2);
});

test('a handler that is still at work when shutdown runs out of time is answered for with 503', async () => {
  const scopes = scopesWith({ shutdown: 0 });
  const response = scopes.wrap(async () => (await aborted(at.unit().write().context.signal), new Response()))(
    request(),
  );
  await until(() => at.log.length);
  await scopes.drain();
  expect((await response).status).toBe(503);
});

test.each<[string, () => Promise<any>, string]>([
  ['a plain value', async () => ({ id: 1 }), 'returned an object, not a Response.'],
  [
    'a used body',
    async () => ((response) => response.text().then(() => response))(new Response('a')),
    'whose body has been read.',
  ],
])('%s fails the request before the commit', async (_name, make, message) => {
  const scopes = scopesWith();
  await expect(scopes.wrap(() => (at.unit().write(), make()))(request())).rejects.toThrow(message);
  await scopes.drain();
  expect(at.log).toEqual(['write', 'disposed failed']);
});

test('bad arguments are refused', async () => {
  const scopes = requestScope(new Container());
  expect(() => scopes.wrap(undefined as any)).toThrow('wrap() needs a function, and got undefined.');
  expect(() => scopesWith({ waitUntil: true })).toThrow('the option "waitUntil" of requestScope() is a boolean.');
  expect(() => scopeOf(request())).toThrow('GET / has no request scope.');
  await expect(scopes.wrap(() => new Response())({} as any)).rejects.toThrow(
    'import requestScope from @tenon/fetch/hono',
  );
});
